package chains

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"gradlab/internal/testkit"
)

func TestEachLayoutOfOneFileGivesTheSameChains(t *testing.T) {
	plain := all("chain,draw,mu", "{c},{t},{mu}")
	for name, c := range map[string]struct{ file, names, noted string }{
		"posterior":        {all(`"","mu",".chain",".iteration",".draw",".log_weight"`, `"{n}",{mu},{C},{T},{n},0.5`), "mu", "have weights"},
		"write.table":      {all(`"mu" ".chain" ".iteration"`, `"{n}" {mu} {C} {T}`), "mu", `3 chains of 24 draws, by the column ".chain"`},
		"write.csv2":       {all(`"";".chain";"mu"`, `"{n}";{C};{m,u}`), "mu", ""},
		"shuffled":         {shuffled(",Chain,DRAW,mu", "{n},{c},{t},{mu}"), "mu", `"(unnamed)"`},
		"named chains":     {shuffled("chain,iter,mu", "chain:{C},{T},{mu}"), "mu", ""},
		"an index":         {all("index,chain,draw,mu", "{n},{c},{t},{mu}"), "mu", `"index"`},
		"counted from 0":   {plain, "mu", `in this order: "0", "1", "2"`},
		"restarts":         {all("iteration,mu", "{T},{mu}"), "mu", "starts again"},
		"pandas' concat":   {all(",mu", "{t},{mu}"), "mu", "row numbers, which start again"},
		"unknown names":    {all("run,state,mu", "{C},{t}000,{mu}"), "mu", `"run", "state"`},
		"no header":        {all("", "{C},{T},{mu}"), "V3", "no header"},
		"numbered columns": {all(",0,1", "{t},0.5,{mu}"), "0 1", ""},
		"joined":           {strings.Join(each("\ufeffmu", "{mu}"), ""), "mu", "repeated header"},
		"joined chain 1s":  {strings.Join(each(".chain,.iteration,mu", "1,{T},{mu}"), ""), "mu", "repeated header"},
		"a header a page":  {strings.Replace(plain, "\n1,7,", "\nchain,draw,mu\n1,7,", 1), "mu", ""},
		"NumPy":            {all("# chain draw mu", "{c}.0e+00 {t}.0e+00 {mu}"), "mu", "comment on line 1"},
		"titles":           {all("My draws,,,\n\nchain,draw,mu,", "{c}, {t} ,{mu},\n,,,"), "mu", "Line 1 is a title"},
		"units in a fence": {all("```csv\nchain,mu\n,kg", "{c},{mu}") + "```\n", "mu", "Line 3 is a row of units"},
		"no units":         {all("chain,mu\n-,-", "{c},{mu}"), "mu", "a row of units"},
		"Excel's hint":     {all("sep=|\nchain|mu", "{c}|{mu}"), "mu", ""},
		"old line ends":    {strings.ReplaceAll(plain, "\n", "\r"), "mu", ""},
		"UTF-16":           {testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain))(t), "mu", ""},
		"Windows-1252":     {all("chain,\xb5", "{c},{mu}"), "µ", "Windows-1252"},
		"lost rows":        {strings.ReplaceAll(plain, ",23,", ",30,"), "mu", "uneven, first at line 25"},

		"ArviZ's groups": {
			all(`chain,draw,"('sample_stats', 'diverging')","('posterior', 'b[0]', np.str_('St. Paul'))","('posterior', 'mu')","('prior', 'mu')"`,
				"{c},{t},False,1.5,{mu},2.5") + "0,24,,,,2.5\n", "b[0] mu", `"sample_stats.diverging", "prior.mu"`,
		},
		"ArviZ's coordinates": {all(`chain,draw,"('b', ""Paul's"", 2)"`, "{c},{t},{mu}"), "b[Paul's,2]", ""},
		"Turing":              {all("iteration,chain,lp,n_steps,is_accept,tree_depth,mu", "{T},{C},-1.5,3,true,2,{mu}"), "lp mu", `"n_steps", "is_accept"`},
		"xarray": {
			all("chain,draw,school,b_dim_1,tau,a,b", "{c},{t},A,0,{r},1.5,1\n{c},{t},A,1,{r},1.5,2\n{c},{t},B,0,{r},{r},3\n{c},{t},B,1,{r},{r},{mu}"),
			"tau a[A] a[B] b[A,0] b[A,1] b[B,0] b[B,1]", `told apart by "school", "b_dim_1"`,
		},
		"ggmcmc": {all("Iteration,Chain,Parameter,value", "{T},{C},tau,{r}") + all("", "{T},{C},mu,{mu}"), "tau mu", "long form"},

		"CmdStan's stacked by hand": {all("lp__,chain,mu", "-1.5,{C},{mu}"), "lp__ mu", `by the column "chain"`},
		"CmdStan's shuffled":        {shuffled("lp__,chain,draw,mu", "-1.5,{c},{t},{mu}"), "lp__ mu", ""},
		"NumPy's joined":            {strings.Join(each("# a mu", "{r} {mu}"), ""), "a mu", "repeated header"},
		"years for names":           {strings.Join(each("2023,2024", "0.5,{mu}"), ""), "2023 2024", ""},

		"a parameter named step_size": {all("chain,step_size,mu", "{c},{r},{mu}"), "step_size mu", ""},
		"a parameter named draw":      {all(".chain,.iteration,chain,draw,mu", "{C},{T},{r},{r},{mu}"), "chain draw mu", ""},
		"a real-valued draw":          {all("chain,draw", "{c},{mu}"), "draw", ""},
	} {
		t.Run(name, func(t *testing.T) { expectMu(t, c.names, c.noted, c.file) })
	}
}

func TestCmdStanFilesLoseOnlyTheirWarmUp(t *testing.T) {
	const header, warmUp = "lp__,accept_stat__,draw,mu\n", "9,9,9,9\n9,9,9,9\n"
	const saved = "# method = sample (Default)\n#  num_samples = 48\n#  num_warmup = 3\n#  save_warmup = true\n#  thin = 2\n# file = a,\"b\n"
	for name, c := range map[string]struct{ top, noted string }{
		"adapted":     {saved + header + warmUp + "# Adaptation terminated\n# 1, 1", "2 draws of saved warm-up"},
		"not adapted": {saved + header + warmUp, "2 draws of saved warm-up"},
		"RStan":       {"# warmup=2\n# save_warmup=1\n" + header + warmUp, "2 draws of saved warm-up"},
		"cut out":     {saved + header, ""},
		"not saved":   {"# num_warmup = 2\n# save_warmup = 0 (Default)\n" + header, ""},
		"fixed":       {"# num_warmup = 2\n# save_warmup = 1\n# algorithm = fixed_param\n" + header, ""},
		"variational": {"# method = variational\n" + header, "no Markov chain"},
	} {
		t.Run(name, func(t *testing.T) {
			files := each(c.top, "-1.5,0.9,{r},{mu}")
			expectMu(t, "lp__ draw mu", c.noted, files...)
			expectMu(t, "lp__ draw mu", "repeated header", strings.Join(files, "#  Elapsed Time: 0.01 seconds\n"))
		})
	}
}

func TestColumnsAreMatchedByNameAcrossFiles(t *testing.T) {
	expectMu(t, "a mu", "3 chains of 24 draws in 2 files", text("a,mu", "{r},{mu}", 0), text("mu;chain;a", "{mu};{c};{r}", 1, 2))
}

const codaIndex = "b[1,2] 1 24\nmu 25 48\n"

func codaChain(c int) string { return text("", "{T}  {r}.5", c)[1:] + text("", "{T}  {mu}", c)[1:] }

func TestCodaFilesComeInAnyOrder(t *testing.T) {
	expectMu(t, "b[1,2] mu", "one in each file", codaIndex, codaChain(0), codaChain(1), codaChain(2))
	expectMu(t, "b[1,2] mu", "", codaChain(0), codaChain(1), strings.ReplaceAll(codaIndex, " ", "\t"), codaChain(2))
}

func TestWhatCannotBeReadRightIsRefusedWithItsCause(t *testing.T) {
	plain := all("chain,draw,mu", "{c},{t},{mu}")
	for cause, files := range map[string][]string{
		"no rows of numbers":                      {"# nothing\nmu\n"},
		"no column holds a variable":              {all("chain,draw,energy__", "{c},{t},{mu}")},
		"chain 2 has 25 draws":                    {plain + "2,24,1.5\n"},
		"2.csv: the chain has 48 draws":           {text("mu", "{mu}", 0), text("mu", "{mu}", 1, 2)},
		`lines 2 and 74 both have "draw" 0`:       {plain + "0,0,1.5\n"},
		`add a column named "chain"`:              {shuffled("iteration,mu", "{T},{mu}")},
		"same draws as chain 0 of 1.csv":          {plain, plain},
		`it lacks "mu"`:                           {plain, all("chain,nu", "{c},{mu}")},
		`it also has "nu"`:                        {plain, all("chain,mu,nu", "{c},{r},{mu}")},
		"line 26 is a second header":              {text("a,mu", "{r},{mu}", 0) + text("mu,a", "{mu},{r}", 1)},
		"line 74 has 2 cells":                     {plain + "2,24"},
		"line 74 has 1 cell,":                     {plain + "2\n"},
		"still being written":                     {plain + "2,24"},
		`line 74: "chain" is missing`:             {plain + ",24,1.5\n"},
		`line 74, column "mu": "#NUM!" is not`:    {plain + "2,24,#NUM!\n"},
		`column "phase": "w0" is not a number`:    {all("chain,phase,mu", "{c},w{t},{mu}")},
		`"run" seems to number the chains`:        {all("run,mu", "{C},{mu}")},
		"out of order and has gaps":               {text("draw,mu", "{r},{mu}", 0)},
		"may mark decimals or thousands":          {all("chain\tmu", "{c}\t1,234")},
		"cannot be row names":                     {text("mu", "0,{r}", 0)},
		"no rows after its warm-up":               {text("# num_warmup = 100\n# save_warmup = 1\nlp__", "{mu}", 0)},
		"give its index file too":                 {codaChain(0)},
		"give its chain files too":                {codaIndex},
		"second CODA index":                       {codaIndex, codaIndex, codaChain(0)},
		"has 48 lines, and the CODA index":        {"mu 1 24\n", codaChain(0)},
		`the iterations of "a" start again`:       {"a 1 30\nb 31 48\n", codaChain(0)},
		"a quote is opened and never closed":      {plain + "\"2,24,1\n"},
		"adaptation ends a second time":           {text("lp__\n# Adaptation terminated", "{mu}", 0) + text("# Adaptation terminated", "{mu}", 1)},
		"NetCDF":                                  {"\x89HDF\r\n"},
		"more than the limit of 4,000,000 column": {strings.Repeat("1,", 4_000_001)},
	} {
		_, err := read(Reader{}, files...)
		testkit.ExpectError(t, files, err, cause)
	}
}

func TestCountsAndClocksAreSetAsideThoughTheirStepsAreUneven(t *testing.T) {
	values := series(40, func(t int) float64 { return float64(t*7%5) + 0.5 })
	for header, c := range map[string]struct {
		at           func(t int) float64
		names, noted string
	}{
		"[ID: 1]\nGen,mu": {func(t int) float64 { return float64(max(1, 100*t)) }, "mu", `bookkeeping: "Gen".`},
		"calls,mu":        {func(t int) float64 { return float64(9*t + t%4) }, "mu", "by uneven steps from line 6"},
		"state,mu":        {func(t int) float64 { return float64(max(1, 100*(t%20))) }, "mu", "2 chains of 20 draws"},
		"time,mu":         {func(t int) float64 { return 0.25 * float64(t/2) }, "mu", `bookkeeping: "time".`},
		"drifting,mu":     {func(t int) float64 { return float64(7 + t/2) }, "drifting mu", ""},
		"running away,mu": {func(t int) float64 { return 0.3 + float64(t) }, "running away mu", ""},
		"sample,mu":       {func(t int) float64 { return float64(t / 33) }, "sample mu", ""},
	} {
		set := setOf(t, tableOf(header, series(40, c.at), values))
		if namesOf(set) != c.names || !strings.Contains(strings.Join(set.Notes, ""), c.noted) {
			t.Errorf("%s: got %s, and %v", header, namesOf(set), set.Notes)
		}
	}
}
