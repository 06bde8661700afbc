package server

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"gradlab/internal/store"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/testkit"
)

const (
	boardPath = "/api/challenge/motorcycle"
	goodCurve = "10:10,100:90,1000:400,10000:600"
)

func attemptBy(nickname, points string) string {
	text, _ := json.Marshal(map[string]string{"nickname": nickname, "points": points})
	return string(text)
}

// entryOf enters a curve, and returns its path.
func (s site) entryOf(t *testing.T, c testkit.Client, nickname string) string {
	c.Expect(201, "POST", boardPath+"/entries", attemptBy(nickname, goodCurve))
	entries := testkit.Must(s.dashboard.boards["motorcycle"].board.Read())(t).Entries
	return boardPath + "/entries/" + entries[slices.IndexFunc(entries, func(e challenge.Entry) bool { return e.Nickname == nickname })].ID
}

// awaitSlot reads frames until a slot has some text, and returns the slot.
func awaitSlot(t *testing.T, conn *websocket.Conn, slot, part string) (html string) {
	t.Helper()
	testkit.Must(0, conn.SetReadDeadline(time.Now().Add(time.Minute)))(t)
	for !strings.Contains(html, part) {
		var frame struct{ Slots map[string]string }
		if err := conn.ReadJSON(&frame); err != nil {
			t.Fatalf("%s never had %q, but %q: %v", slot, part, html, err)
		}
		html = cmp.Or(frame.Slots[slot], html)
	}
	return html
}

func boardCells(t *testing.T, teacher testkit.Client) [][]string {
	return testkit.Must(csv.NewReader(strings.NewReader(teacher.Expect(200, "GET", boardPath+"/board.csv", "").Body)).ReadAll())(t)
}

func TestABoardKeepsNicknamesAsTextAndSurvivesARestart(t *testing.T) {
	testkit.Long(t)
	s := newClass(t)
	first, second, teacher := s.Join(joinCode), s.Join(joinCode), s.teacher()
	s.entryOf(t, first, `<img src="x">`)
	formula := s.entryOf(t, second, "=SUM(A1)")
	conn, _ := second.Dial(boardPath + "/ws")
	if html := awaitSlot(t, conn, "board", "=SUM(A1)"); strings.Contains(html, "<img") || strings.Count(html, "data-remove") != 1 {
		t.Errorf("the board has %s", html)
	}
	before := boardCells(t, teacher)
	rows := map[string][]string{}
	for _, row := range before {
		rows[row[1]] = row[2:]
	}
	if len(before) != 4 || rows["'=SUM(A1)"] == nil || !slices.Equal(rows["'=SUM(A1)"], rows[`<img src="x">`]) {
		t.Errorf("the same curve should have the same score, and no cell a formula: %q", before)
	}

	s = s.restart(t, joinCode, &second, &teacher)
	if after := boardCells(t, teacher); fmt.Sprint(after) != fmt.Sprint(before) {
		t.Errorf("the board was %q, and is %q", before, after)
	}
	if page := second.Expect(200, "GET", "/challenge", "").Body; !strings.Contains(page, `value="=SUM(A1)"`) || !strings.Contains(page, goodCurve) {
		t.Error("the page has forgotten the student's own entry")
	}
	teacher.Expect(204, "DELETE", formula, "")
	teacher.Expect(404, "DELETE", formula, "")
	second.Expect(400, "POST", boardPath+"/entries", attemptBy("=sum(a1)", goodCurve))
	if left := testkit.Must(s.dashboard.runs.List(store.Search{Limit: 9}))(t); len(boardCells(t, teacher)) != 3 || len(left) > 0 {
		t.Errorf("the entry stayed, or %d runs did", len(left))
	}
}

func TestAnAttemptIsRefusedWithItsCause(t *testing.T) {
	testkit.Long(t)
	c := newClient(t)
	for body, cause := range map[string]string{
		attemptBy("", goodCurve): "give a nickname", attemptBy("a", ""): "from 1 to 12 pairs", attemptBy("a", "1:-1"): "points",
		attemptBy("a", strings.Repeat("1:1,", 12)+"1:1"): "from 1 to 12 pairs", `{"score": 1000}`: "unknown field",
	} {
		expectText(t, c.Expect(400, "POST", boardPath+"/entries", body).Body, cause)
	}
	c.Expect(404, "GET", "/challenge?dataset=mnist", "")
	c.Expect(200, "GET", "/challenge?points=nonsense", "")
	c.Expect(201, "POST", boardPath+"/entries", attemptBy("far off", "1e-60:1e-60,1e60:1e60"))
	conn, _ := c.Dial(boardPath + "/ws")
	if html := awaitSlot(t, conn, "board", "far off"); strings.Contains(html, "NaN") || !strings.Contains(html, "hardly moved") {
		t.Errorf("the board has %s", html)
	}
}

// These texts are the stored format, and never change.
func TestStoredPollsAndBoardsOpen(t *testing.T) {
	s := newClass(t)
	testkit.Must(0, errors.Join(
		s.dashboard.store.SetSetting("polls", `{"step":{"stage":"tally","round":2,"votes":{"a":1,"b":1,"c":2}}}`),
		s.dashboard.store.SetSetting("board for motorcycle", `{"entries":[{"id":"A","owner":"b","nickname":"kept","points":[[1,0.5]],"attempts":3,`+
			`"result":{"ess":[120,120],"thousands_of_products":[12,12],"doubt":"not converged","acceptance":0.25}}],"barred":["rude"]}`),
	))(t)
	if got := boardCells(t, s.teacher())[2]; got[1] != "kept" || got[2] != "10" || !slices.Equal(got[8:], []string{"has not converged", "0.25", "3", "1:0.5", "", ""}) {
		t.Errorf("the entry is %q", got)
	}
	student := s.Join(joinCode)
	student.Expect(400, "POST", boardPath+"/entries", attemptBy("Rude", goodCurve))
	if got := tallyOn(student.Expect(200, "GET", "/lessons/step", "").Body); got != "0 2 1" {
		t.Errorf("the tally is %q", got)
	}
}
