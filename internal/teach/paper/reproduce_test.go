package paper

import (
	"context"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/host"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
)

func TestATableAgreesWithThePaperAndAMissingOneSaysWhy(t *testing.T) {
	testkit.Long(t)
	manager := host.NewManager(host.Config{})
	defer manager.Close()
	reproduction := testkit.Must(New(Options{Datasets: []string{"ripley", "australian"}, Repeats: new(6)}))(t)
	runner := func(ctx context.Context, draft *plan.Draft, started, ranked func(*analysis.Analysis)) error {
		run := testkit.Must(manager.Start(ctx, draft, host.Options{Depth: race.RankingOnly, Unstored: true}))(t)
		defer run.Discard()
		started(run.Analysis)
		testkit.Must(run.Wait(ctx))(t)
		ranked(run.Analysis)
		return nil
	}
	testkit.Must(0, reproduction.Run(t.Context(), runner))(t)
	progress, report := reproduction.Progress()
	if !progress.Finished || !testkit.Near(progress.Share, 1.0, 1e-12) || len(report.Figures) != 2 || manager.Load().Running != 0 {
		t.Errorf("progress %+v, %d figures, %d runs left", progress, len(report.Figures), manager.Load().Running)
	}
	if !strings.Contains(report.Tables[0].Skipped, "australian.dat") {
		t.Errorf("australian: %+v", report.Tables[0])
	}
	for _, row := range report.Tables[1].Rows {
		if !row.Agrees {
			t.Errorf("%s on ripley: %s, at %.2f", row.Sampler, row.Verdict, row.ESSMedianRatio)
		}
	}
}

func TestVerdictsUseEachRowsMargin(t *testing.T) {
	for _, c := range []struct {
		dataset string
		row     int
		ratio   num.Float
		want    string
	}{
		{"heart", 2, 1.14, "agrees: 1.14 times the paper's"}, {"heart", 2, 0.84, "lower"}, {"heart", 5, 1.3, "agrees: 1.30"},
		{"heart", 5, 1.4, "higher"}, {"regression-1", 5, 1.9, "agrees: 1.90"}, {"heart", 0, num.Undefined(), "no ESS"},
	} {
		row := PrintedTable(c.dataset).Rows[c.row]
		row.judge(judge.SamplerResult{ESSMedian: c.ratio * row.Paper.ESSMedian})
		if !strings.HasPrefix(row.Verdict, c.want) || row.Agrees != strings.HasPrefix(c.want, "agrees") {
			t.Errorf("%s on %s at %v: %s", row.Sampler, c.dataset, c.ratio, row.Verdict)
		}
	}
}
