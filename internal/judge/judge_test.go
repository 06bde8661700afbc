package judge

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/trace"
)

// runner is a reliable sampler whose chains each took one second and 1,000 products for these ESS.
func runner(label string, ess ...float64) Standing {
	s := Standing{SamplerResult: SamplerResult{
		Label: label, Posterior: "fixed", Reliable: true, Seconds: 1, BurnIn: 1000, Draws: 1000,
	}, PosteriorTitle: "θ fixed"}
	for _, own := range ess {
		s.chains = append(s.chains, chainOutcome{own, []float64{1, 1, 1, 0, 1}})
		s.Worst.ESS += own
	}
	s.Worst.Rhat, s.Worst.Bulk, s.Worst.Tail = 1, s.Worst.ESS, s.Worst.ESS
	return s
}

func doubted(s Standing, doubt Doubt) Standing {
	s.Doubt, s.Reliable, s.capped = doubt, false, doubt == Frozen || doubt == TooFewDraws
	if doubt == TooFewDraws {
		s.chains = nil
	}
	if doubt == Unconverged || doubt == UnconvergedTheta {
		s.Worst.Rhat = 1.3
	}
	return s
}

func changed(s Standing, change func(*Standing)) Standing {
	change(&s)
	return s
}

func learning(s Standing) Standing {
	s.Posterior, s.PosteriorTitle = "learnt", "θ learnt"
	return s
}

func provisional(s Standing) Standing {
	s.Provisional, s.Reliable = true, false
	return s
}

func TestEveryKindOfVerdict(t *testing.T) {
	fast, slow, stuck := runner("a", 800), runner("b", 200), runner("b", 4)
	precise := slices.Repeat([]float64{50_000}, 4)
	for _, c := range []struct {
		race         []Standing
		cost         string
		winner, want string
	}{
		{[]Standing{slow, fast}, "", "a", "a wins, with about 4.0 times the effective draws a second of b."},
		{[]Standing{slow, fast}, "products", "a", "a wins, with about 4.0 times the effective draws for 1,000 products of b."},
		{[]Standing{runner("a", 160), slow}, "", "", "No winner: a and b are too close to call. Run longer: try 4,000 draws."},
		{[]Standing{fast}, "", "", "a makes about 800 effective draws a second. Add a sampler for a race."},

		{[]Standing{fast, doubted(stuck, Unconverged)}, "", "a", "a wins, with at least 57 times the effective draws a second of b, which has not converged."},
		{[]Standing{fast, slow, doubted(runner("c", 4), Thin)}, "", "a",
			"a wins, with about 4.0 times the effective draws a second of b; c has too small an ESS to trust."},
		{[]Standing{fast, doubted(runner("b", 5000), Unconverged)}, "", "",
			"No winner: a is reliable, but is not shown to beat b; b has not converged. Run longer: try 3,000 draws."},
		{[]Standing{doubted(runner("a", 40), Unconverged), doubted(stuck, Unconverged)}, "", "",
			"No winner: a and b have not converged. Run longer: try 4,000 draws."},
		{[]Standing{doubted(stuck, UnconvergedTheta)}, "", "", "No winner: b has not converged in θ. Run longer: try 20,000 draws."},
		{[]Standing{doubted(runner("a", 50), ThinTheta)}, "", "", "No winner: a has too small an ESS in θ to trust. Run longer: try 3,000 draws."},
		{[]Standing{doubted(stuck, Frozen)}, "", "", "No winner: b has hardly moved. Try a smaller δ, or a longer burn-in to tune it."},
		{[]Standing{fast, doubted(stuck, TooFewDraws)}, "", "",
			"No winner: a is reliable, but is not shown to beat b; b has too few draws. Run longer: try 5,000 draws."},
		{[]Standing{changed(doubted(stuck, Thin), func(s *Standing) { s.Draws = trace.MaxDraws })}, "", "",
			"No winner: b has too small an ESS to trust. Try another sampler."},

		{[]Standing{doubted(fast, Wrong), slow}, "", "b", "b wins, since a has the wrong posterior."},
		{[]Standing{doubted(runner("c", 9000), Wrong), fast, slow}, "", "a",
			"a wins, with about 4.0 times the effective draws a second of b; c has the wrong posterior."},
		{[]Standing{doubted(fast, Wrong)}, "", "", "No winner: a has the wrong posterior. Try another sampler."},
		{[]Standing{runner("c", 9000), doubted(fast, Disputed), doubted(slow, Disputed)}, "", "",
			"No winner: a and b disagree about the posterior, and it is not known which is wrong. To see which, run several chains that start from the prior."},

		{[]Standing{fast, slow}, "factorisations", "", "No winner: a and b have no factorisations on record. Score by another cost."},
		{[]Standing{runner("a", precise...), runner("b", precise...)}, "", "",
			"No winner: a and b are too close to call. Timing noise now hides any gap: score by a count of work."},
		{[]Standing{fast, changed(slow, func(s *Standing) { s.BurnIn = 3000 })}, "", "a",
			"a wins, with about 4.0 times the effective draws a second of b, whose longer burn-in counts against it."},
		{[]Standing{fast, slow, learning(runner("c", 150))}, "", "", "No overall winner: fixed and learnt θ are different posteriors. " +
			"With θ fixed, a leads. With θ learnt, c is alone. For a winner, race one kind at a time."},

		{[]Standing{provisional(fast), provisional(slow)}, "", "", "So far a leads, with about 4.0 times the effective draws a second of b."},
		{[]Standing{provisional(doubted(stuck, TooFewDraws))}, "", "", "Too early to say: b has too few draws."},
		{[]Standing{doubted(fast, Undiagnosed)}, "", "", "Too early to say: a has no R-hat yet."},
	} {
		if j := Judge(c.race, CostNamed(c.cost)); j.Verdict != c.want || j.Winner != c.winner {
			t.Errorf("the winner is %q, want %q\n got %s\nwant %s", j.Winner, c.winner, j.Verdict, c.want)
		}
	}
}

func TestOnlyReliableSamplersHavePlacesAndCloseOnesShareThem(t *testing.T) {
	j := Judge([]Standing{doubted(runner("stuck", 9000), Unconverged), runner("third", 150), runner("level", 900), runner("first", 1000)}, Seconds)
	var got []string
	for _, s := range j.Standings() {
		if s.Place != nil {
			s.Label += fmt.Sprint(" ", *s.Place)
		}
		got = append(got, s.Label)
	}
	if want := []string{"first 1", "level 1", "third 3", "stuck"}; !slices.Equal(got, want) {
		t.Errorf("the order is %q, want %q", got, want)
	}
}

// Each is too close to call with its neighbours, and beats those beyond them.
func TestPlacesSkipAfterATieEvenWhereTiesOverlap(t *testing.T) {
	var standings []Standing
	for i := range 5 {
		standings = append(standings, runner(fmt.Sprint(i), slices.Repeat([]float64{50_000 * math.Pow(0.8, float64(i))}, 4)...))
	}
	if beats(standings[0], standings[1], Seconds) || !beats(standings[0], standings[2], Seconds) {
		t.Fatal("the ties do not overlap")
	}
	var got []int
	for _, s := range Judge(standings, Seconds).Standings() {
		got = append(got, *s.Place)
	}
	if want := []int{1, 1, 3, 3, 5}; !slices.Equal(got, want) {
		t.Errorf("the places are %v, want %v", got, want)
	}
}

func TestWhatRaisesADoubt(t *testing.T) {
	good, nan := Diagnostics{ConvergedRhat, TrustedESS, TrustedESS, TrustedESS}, math.NaN()
	for _, c := range []struct {
		x, theta Diagnostics
		doubt    Doubt
		warning  string
	}{
		{good, good, NoDoubt, ""},
		{Diagnostics{1.0501, 500, 500, 500}, good, Unconverged, "a has not converged: R-hat is 1.051, and should be at most 1.05"},
		{good, Diagnostics{1.2, 500, 500, 500}, UnconvergedTheta, "a has not converged in θ: R-hat is 1.20, and should be at most 1.05"},
		{Diagnostics{1, 99.9, 500, 500}, good, Thin, "a has too small an ESS to trust: 99, and it should be at least 100"},
		{Diagnostics{1, 500, 60, 500}, good, Thin, "a has too small an ESS to trust: 60, and it should be at least 100"},
		{good, Diagnostics{1, 500, 500, 30}, ThinTheta, "a has too small an ESS in θ to trust: 30, and it should be at least 100"},
		{Diagnostics{1, 500, nan, 500}, good, Thin, "a has too small an ESS to trust"},
		{good, undefinedDiagnostics(), ThinTheta, "a has too small an ESS in θ to trust"},
	} {
		s := Standing{SamplerResult: SamplerResult{Label: "a"}, Worst: c.x.worse(c.theta), Doubt: doubtOf(c.x, c.theta)}
		if s.Doubt != c.doubt || s.Warning() != c.warning {
			t.Errorf("%v and %v give %q, %q", c.x, c.theta, s.Doubt, s.Warning())
		}
	}
}

func TestFilesComeFromAReliableSamplerOfTheFirstPosteriorThatHasOne(t *testing.T) {
	unmixed := doubted(runner("unmixed", 9000), Unconverged)
	for want, race := range map[string][]Standing{
		"from sound, for the posterior with θ fixed. It is reliable.":  {unmixed, runner("sound", 150), learning(runner("joint", 5000))},
		"from joint, for the posterior with θ learnt. It is reliable.": {unmixed, learning(runner("joint", 150))},
		"from unmixed, for the posterior with θ fixed. No sampler is reliable, so do not trust the numbers: " +
			"unmixed has not converged: R-hat is 1.30, and should be at most 1.05.": {doubted(runner("stuck", 4), Thin), unmixed},
	} {
		if got := Judge(race, Seconds).Provenance(); got != want {
			t.Errorf(" got %s\nwant %s", got, want)
		}
	}
}

func TestNotesSayWhatTheFiguresLeaveOut(t *testing.T) {
	if notes := Judge([]Standing{runner("a", 500), runner("b", 500)}, Seconds).Notes(); notes != nil {
		t.Errorf("an even race has the notes %q", notes)
	}
	odd := changed(runner("b", 500), func(s *Standing) { s.BurnIn, s.Sampled = 3000, true })
	if notes := strings.Join(Judge([]Standing{runner("a", 500), odd}, Seconds).Notes(), " "); !strings.Contains(notes, "Burn-in differs") || !strings.Contains(notes, "slowest components") {
		t.Errorf("got %q", notes)
	}
}

// The noise is as large as any that was measured: 0.2 in each chain's log ESS, and 0.09 in the seconds that its chains share.
func TestSimulatedTwinsRarelyHaveAWinnerAndIntervalsHoldTheMean(t *testing.T) {
	const races, ess, essSD, secondsSD = 1000, 150.0, 0.2, 0.09
	mean := ess * math.Exp((essSD*essSD+secondsSD*secondsSD)/2)
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(label string, chains int, lead float64) Standing {
		s, seconds := runner(label, make([]float64, chains)...), math.Exp(secondsSD*random.NormFloat64())
		for c := range s.chains {
			s.chains[c].ess, s.chains[c].spent[0] = lead*ess*math.Exp(essSD*random.NormFloat64()), seconds
		}
		return s
	}
	for _, chains := range []int{1, 4, 16} {
		var winners, covered, found float64
		for range races {
			twins := Judge([]Standing{draw("a", chains, 1), draw("b", chains, 1)}, Seconds)
			if twins.Winner != "" {
				winners++
			}
			for _, s := range twins.Standings() {
				if float64(s.Score.Low) <= mean && mean <= float64(s.Score.High) {
					covered += 0.5
				}
			}
			if Judge([]Standing{draw("a", chains, 1), draw("b", chains, 3)}, Seconds).Winner == "b" {
				found++
			}
		}
		slack := 3 * math.Sqrt(0.05*0.95/races)
		if sound := winners/races <= 0.05+slack && covered/races >= 0.95-slack && found/races >= 0.9; !sound {
			t.Errorf("%d chains, %d races: twins had a winner in %v, intervals covered in %v, and a threefold lead won %v", chains, races, winners, covered, found)
		}
	}
}
