package runs

import "gradlab/internal/race"

type State = race.State
type Depth = race.Depth

const (
	Queued        = race.Queued
	Running       = race.Running
	Paused        = race.Paused
	Done          = race.Done
	Stopped       = race.Stopped
	Failed        = race.Failed
	FullAnalysis  = race.FullAnalysis
	RankingOnly   = race.RankingOnly
	NoAnalysis    = race.NoAnalysis
	DefaultMemory = race.DefaultMemory
)
