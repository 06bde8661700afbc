package chains

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/datasets/table"
	"gradlab/internal/phrase"
)

// section is the rows under one header, with what Stan's comments say of them.
type section struct {
	line     int
	settings map[string]string
	// first is its first row, and adapted the first after the comment that adaptation has ended.
	first, adapted int
	hasAdapted     bool
	// seconds has the time of each phase that the closing comments name.
	seconds map[string]float64
}

var (
	stanSetting = regexp.MustCompile(`^(model|method|algorithm|num_samples|num_warmup|warmup|save_warmup|thin|max_depth|max_treedepth)\s*=\s*([^\s,;]+)`)
	chainSuffix = regexp.MustCompile(`-\d+\.csv$`)
)

// isStans says whether the file has Stan's layout, in which every other name is the model's and every row a draw.
func (s *sheet) isStans() bool { return slices.Contains(s.header, "lp__") }

func (s *sheet) readComment(row table.Row) error {
	if strings.HasPrefix(row.Comment, "Adaptation terminated") {
		current := &s.sections[len(s.sections)-1]
		if current.hasAdapted && current.adapted < len(s.lines) {
			return fmt.Errorf("line %d: adaptation ends a second time under one header; give each chain's own file", row.Line)
		}
		current.adapted, current.hasAdapted = len(s.lines), true
	} else if match := stanSetting.FindStringSubmatch(row.Comment); match != nil {
		s.settings[match[1]] = strings.Clone(match[2])
	} else if match := stanTime.FindStringSubmatch(row.Comment); match != nil {
		s.sections[len(s.sections)-1].setSeconds(match[2], match[1])
	}
	return nil
}

func (s *sheet) beginSection() {
	s.budget.Take(2 * bytesPerColumn)
	next := section{first: len(s.lines), settings: s.settings}
	if last := len(s.sections) - 1; s.sections[last].first == next.first {
		s.sections = s.sections[:last]
	}
	if next.first > 0 {
		next.line = s.lines[next.first-1] + 1
	}
	s.sections, s.settings = append(s.sections, next), map[string]string{}
}

// warmUp counts the rows that are saved warm-up, of the section's so many. Without adaptation there is no comment at
// its end, and the settings tell.
func (c section) warmUp(rows int) int {
	if c.hasAdapted {
		return c.adapted - c.first
	}
	if saved := c.settings["save_warmup"]; (saved != "1" && saved != "true") || strings.EqualFold(c.settings["algorithm"], "fixed_param") {
		return 0
	}
	thin := max(1, c.count("thin"))
	written := func(iterations int) int { return (iterations + thin - 1) / thin }
	if rows == written(c.count("num_samples")) { // it has been cut out already
		return 0
	}
	return written(c.warmUpIterations())
}

// count is a setting's value, or 0 if it is not given.
func (c section) count(name string) int {
	n, _ := strconv.ParseUint(c.settings[name], 10, 30)
	return int(n)
}

func (c section) warmUpIterations() int { return cmp.Or(c.count("num_warmup"), c.count("warmup")) }

// ErrOnlyWarmUp is the error of a chain that ended before its first draw.
var ErrOnlyWarmUp = errors.New("the file has no rows after its warm-up")

func (s *sheet) dropWarmUp() error {
	var spans [][2]int
	dropped := 0
	for i, c := range s.sections {
		end := len(s.lines)
		if i+1 < len(s.sections) {
			end = s.sections[i+1].first
		}
		warmUp := c.warmUp(end - c.first)
		if warmUp > 0 && c.first+warmUp >= end {
			return ErrOnlyWarmUp
		}
		if c.settings["method"] != "" {
			s.stanRuns = append(s.stanRuns, s.stanRun(c, c.first+warmUp, end))
		}
		spans, dropped = append(spans, [2]int{c.first + warmUp, end}), dropped+warmUp
	}
	if dropped == 0 {
		return nil
	}
	kept := make([]int, 0, len(s.lines)-dropped)
	for _, span := range spans {
		for row := span[0]; row < span[1]; row++ {
			kept = append(kept, row)
		}
	}
	s.note("Left out %s of saved warm-up.", phrase.Counted(dropped, "draw"))
	s.keepRows(kept)
	return nil
}

// sectionOf returns the place of a row's section.
func (s *sheet) sectionOf(row int) int {
	after, _ := slices.BinarySearchFunc(s.sections, s.lines[row]+1, func(c section, line int) int { return cmp.Compare(c.line, line) })
	return after - 1
}

// settingsOf lists the different values that the files give a setting.
func settingsOf(sheets []*sheet, name string) (values []string) {
	for _, s := range sheets {
		for _, c := range s.sections {
			if value := c.settings[name]; value != "" {
				values = append(values, value)
			}
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func stanDoubts(sheets []*sheet) (doubts []string) {
	for _, name := range []string{"model", "algorithm"} {
		if values := settingsOf(sheets, name); len(values) > 1 {
			doubts = append(doubts, fmt.Sprintf("The chains were pooled, but their %s differs: %s.", name, phrase.Quoted(values)))
		}
	}
	for _, method := range settingsOf(sheets, "method") {
		if slices.Contains([]string{"optimize", "variational", "pathfinder", "laplace"}, method) {
			doubts = append(doubts, fmt.Sprintf("Stan's %s method makes no Markov chain, so these diagnostics say nothing of its accuracy.", method))
		}
	}
	return doubts
}

// checkOneSampler refuses gradlab's zip of a race, whose samplers are not chains of one another.
func checkOneSampler(entries []*sheet) error {
	var labels []string
	for _, s := range entries {
		if s.sections[0].settings["model"] == "gradlab" {
			labels = append(labels, chainSuffix.ReplaceAllString(s.file, ""))
		}
	}
	slices.Sort(labels)
	if labels = slices.Compact(labels); len(labels) > 1 {
		return fmt.Errorf("it holds the chains of several samplers (%s); unpack it, and give one sampler's files", phrase.Quoted(labels))
	}
	return nil
}
