package files

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"gradlab/internal/phrase"
)

// stanFile is a file that begins as CmdStan's output does.
type stanFile struct {
	File
	settings map[string]string
	// hasHeader is false for one that was cut short in its settings. hasMomenta marks a diagnostic_file, which repeats a chain.
	hasHeader, hasMomenta bool
}

var (
	stanSetting = regexp.MustCompile(`^#\s*(\w+)\s*=\s*(.*?)( \(Default\))?\s*$`)
	// timestamp is in the names that CmdStanPy and CmdStanR give a run's files.
	timestamp   = regexp.MustCompile(`-(\d{12}(?:\d\d)?)[-_.]`)
	chainNumber = regexp.MustCompile(`-\d+\.csv$`)
	digits      = regexp.MustCompile(`\d+`)
)

var errNoCmdStan = errors.New("it holds no output of CmdStan; for other draws, give their file, or a JSON file such as " + descriptionExample)

// readHead reads a file as far as its header, and says whether CmdStan wrote it.
func readHead(file File) (f stanFile, isStans bool, err error) {
	const longestHead = 64 << 20 // for a header with a million columns
	f = stanFile{File: file, settings: map[string]string{}}
	if !strings.HasSuffix(strings.TrimSuffix(strings.ToLower(file.Name), ".gz"), ".csv") || strings.HasPrefix(base(file.Name), ".") {
		return f, false, nil
	}
	err = file.read(func(text io.Reader) (err error) {
		if strings.HasSuffix(strings.ToLower(file.Name), ".gz") {
			if text, err = gzip.NewReader(text); err != nil {
				return err
			}
		}
		lines := bufio.NewScanner(io.LimitReader(text, longestHead))
		lines.Buffer(nil, longestHead+1)
		for lines.Scan() {
			line := lines.Text()
			if line != "" && line[0] != '#' {
				f.hasHeader, f.hasMomenta = strings.HasPrefix(line, "lp__,"), strings.Contains(line, ",p_") && strings.Contains(line, ",g_")
				break
			}
			// The first "file" is the data's.
			if match := stanSetting.FindStringSubmatch(line); match != nil && slices.Contains(runSettings, match[1]) {
				if _, seen := f.settings[match[1]]; !seen {
					f.settings[match[1]] = match[2]
				}
			}
		}
		return lines.Err()
	})
	return f, f.hasHeader || f.settings["method"] != "", err
}

// runSettings are the same in all chains of a run. Seeds need not be, nor data files, which CmdStanPy writes anew.
var runSettings = []string{"method", "model", "algorithm", "engine", "metric", "num_samples", "num_warmup", "thin"}

// run tells one run's files from another's.
func (f stanFile) run() string {
	if f.settings["model"] == "gradlab" {
		return chainNumber.ReplaceAllString(f.Name, "")
	}
	return fmt.Sprint(f.settings)
}

func (f stanFile) started() string {
	if match := timestamp.FindStringSubmatch(base(f.Name)); match != nil {
		return match[1]
	}
	return ""
}

// cmdStanChains picks the chains of one run from all that CmdStan and its interfaces leave in a folder.
func cmdStanChains(files []File) (chosen []File, notes []string, err error) {
	var sampled []stanFile
	lack := errNoCmdStan
	for _, file := range files {
		f, isStans, err := readHead(file)
		switch method := f.settings["method"]; {
		case err != nil:
			return nil, nil, err
		case !isStans || f.hasMomenta:
		case method != "" && !isSampling(method):
			lack = notMCMC(method)
		default:
			sampled = append(sampled, f)
		}
	}
	if sampled == nil {
		return nil, nil, lack
	}
	slices.SortFunc(sampled, func(a, b stanFile) int { return strings.Compare(padded(a.Name), padded(b.Name)) })
	sampled, notes = latestRun(sampled)
	first := sampled[max(0, slices.IndexFunc(sampled, func(f stanFile) bool { return f.hasHeader }))]
	for _, f := range sampled {
		if f.hasHeader && (f.run() != first.run() || f.started() != first.started()) {
			return nil, nil, fmt.Errorf("it holds several runs, such as those of %.80q and %.80q; give each a folder, or list one's files in a JSON file", base(first.Name), base(f.Name))
		}
		chosen = append(chosen, f.File)
	}
	return chosen, notes, nil
}

// latestRun leaves out earlier runs, if every file's name says when it began.
func latestRun(files []stanFile) ([]stanFile, []string) {
	runs := map[string][]stanFile{}
	for _, f := range files {
		runs[f.started()] = append(runs[f.started()], f)
	}
	if len(runs) == 1 || runs[""] != nil {
		return files, nil
	}
	latest := runs[slices.Max(slices.Collect(maps.Keys(runs)))]
	return latest, []string{fmt.Sprintf("it is the latest of the %s in its folder, that of %.80q", phrase.Counted(len(runs), "run"), base(latest[0].Name))}
}

// padded sorts chain 2 before chain 10.
func padded(name string) string {
	return digits.ReplaceAllStringFunc(name, func(number string) string { return fmt.Sprintf("%020s", number) })
}
