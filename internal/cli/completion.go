package cli

import (
	"fmt"
	"os"
	"strings"

	"github.com/alecthomas/kong"
	"github.com/posener/complete"
	"github.com/willabides/kongplete"
)

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"One of bash, zsh and fish."`
}

// Each script has its shell run gradlab with the line so far in COMP_LINE. Where gradlab offers nothing, files are offered.
// After "--flag=" gradlab offers the value alone, as bash expects. zsh and fish take the two for one word.
var completionScripts = map[string]string{
	"bash": "complete -o default -C gradlab gradlab",
	"zsh": `(( $+functions[compdef] )) || { autoload -U compinit && compinit; }
_gradlab() {
  local -a offers=(${(f)"$(COMP_LINE="${words[1,CURRENT-1]} $PREFIX" gradlab)"})
  compset -P 1 '--*='
  compadd -a offers || _files
}
compdef _gradlab gradlab`,
	"fish": `function __gradlab_offers
  set -l flag (string match -r -- '^--[^=]*=' (commandline -ct))
  COMP_LINE=(commandline -cp) gradlab | string replace -r -- '^' "$flag"
end
complete -c gradlab -a '(__gradlab_offers)'`,
}

func (s completionCommand) Run(c console) error {
	_, err := fmt.Fprintln(c.out, completionScripts[s.Shell])
	return err
}

func completing() bool { return os.Getenv("COMP_LINE") != "" }

// listOf offers names, also after those that have been typed with a separator between them.
func listOf(names, separator string) complete.Predictor {
	return complete.PredictFunc(func(typed complete.Args) (offers []string) {
		before := typed.Last[:strings.LastIndex(typed.Last, separator)+1]
		for name := range strings.SplitSeq(names, ", ") {
			offers = append(offers, before+name)
		}
		return offers
	})
}

// offerCompletions prints the words that may come next, for a shell that has asked.
func offerCompletions(parser *kong.Kong) error {
	program, err := kongplete.Command(parser)
	if err != nil {
		return err
	}
	lists := helpLists()
	values := complete.Flags{
		"--dataset": listOf(lists["datasets"], ","), "--datasets": listOf(lists["datasets"], ","), "--samplers": listOf(lists["samplers"], ","),
		"--likelihood": listOf(lists["likelihoods"], ","), "--kernel": listOf(lists["kernels"], "+"),
	}
	for _, command := range program.Sub {
		for flag, predictor := range values {
			if _, has := command.GlobalFlags[flag]; has {
				command.GlobalFlags[flag] = predictor
			}
		}
	}
	completer := complete.New(parser.Model.Name, program)
	completer.Out = parser.Stdout
	completer.Complete()
	return nil
}
