package cli

import (
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

func TestEveryHelpLeadsWithExamplesThatParse(t *testing.T) {
	parser := kong.Must(newCommands(), kong.Vars(helpLists()), kong.Vars{"version": ""}, kong.OptionFunc(mappers))
	names := []string{""}
	for _, command := range parser.Model.Children {
		names = append(names, command.Name)
	}
	for _, name := range names {
		code, out, _ := gradlab(name + " --help")
		shown, _, _ := strings.Cut(out, "\n\nUsage:")
		lines := strings.Split(shown, "\n")
		if code != 0 || lines[0] != "Examples:" || !strings.Contains(shown, "gradlab "+name) {
			t.Errorf("%q has the help %.200s", name, out)
		}
		for _, line := range lines[1:] {
			_, args, _ := strings.Cut(line, "gradlab ")
			if _, err := parser.Parse(strings.Fields(args[:strings.IndexAny(args+"#", "#>|)")])); err != nil {
				t.Errorf("%s: %v", line, err)
			}
		}
	}
}

func TestAShellIsOfferedCommandsFlagsAndNames(t *testing.T) {
	for line, want := range map[string][]string{
		"gradlab r": {"reproduce", "run"}, "gradlab run --hol": {"--holdout"}, "gradlab run --dataset co": {"cox-32", "cox-64"},
		"gradlab run --samplers mgrad,nu": {"mgrad,nuts"}, "gradlab run --kernel=se+l": {"se+linear"}, "gradlab run --per p": {"products"},
		"gradlab wa": {"watch"}, "gradlab watch --a": {"--addr"}, "gradlab watch ": nil, "gradlab completion z": {"zsh"}, "gradlab run --data ": nil,
	} {
		t.Setenv("COMP_LINE", line)
		code, out, messages := gradlab("")
		if got := slices.Sorted(strings.FieldsSeq(out)); code != 0 || messages != "" || !slices.Equal(got, want) {
			t.Errorf("%q is offered %q, %s", line, got, messages)
		}
	}
}
