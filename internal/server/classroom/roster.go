package classroom

import (
	"maps"
	"sync"
	"time"
)

// Sitting is how long a student counts as joined after their last sign of life, so that last week's class does not.
const Sitting = 3 * time.Hour

// Roster counts the students, by their accounts. After a restart it fills again as their pages come back.
type Roster struct {
	mu    sync.Mutex
	seen  map[string]time.Time
	pages map[*Page]bool
}

// Page is one that a student has open.
type Page struct {
	roster    *Roster
	account   string
	following bool
}

// Attendance counts students, however many tabs each has. Those who are Here have a page open.
type Attendance struct{ Joined, Here, Following int }

// NewRoster returns an empty one.
func NewRoster() *Roster { return &Roster{seen: map[string]time.Time{}, pages: map[*Page]bool{}} }

// See notes a sign of life.
func (r *Roster) See(account string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.seen[account] = time.Now()
}

// Open counts a page until it is closed.
func (r *Roster) Open(account string) *Page {
	r.mu.Lock()
	defer r.mu.Unlock()
	page := &Page{roster: r, account: account}
	r.pages[page] = true
	return page
}

// Follow says whether the page follows the teacher.
func (p *Page) Follow(following bool) {
	p.roster.mu.Lock()
	defer p.roster.mu.Unlock()
	p.following = following
}

// Close ends the page.
func (p *Page) Close() {
	p.roster.mu.Lock()
	defer p.roster.mu.Unlock()
	delete(p.roster.pages, p)
	p.roster.seen[p.account] = time.Now()
}

// Count returns the attendance now.
func (r *Roster) Count() Attendance {
	r.mu.Lock()
	defer r.mu.Unlock()
	here, following := map[string]bool{}, map[string]bool{}
	for page := range r.pages {
		here[page.account], r.seen[page.account] = true, time.Now()
		if page.following {
			following[page.account] = true
		}
	}
	maps.DeleteFunc(r.seen, func(_ string, last time.Time) bool { return time.Since(last) > Sitting })
	return Attendance{len(r.seen), len(here), len(following)}
}
