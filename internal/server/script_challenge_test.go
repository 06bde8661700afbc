package server

import (
	"encoding/json"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func TestABoardKeepsAScriptAsTextAndShowsItOnlyToItsOwnerAndTheTeacher(t *testing.T) {
	testkit.Long(t)
	s := newClass(t)
	owner, other, teacher := s.Join(joinCode), s.Join(joinCode), s.teacher()
	enter := func(status int, source string) string {
		body := testkit.Must(json.Marshal(map[string]string{"nickname": "Ada", "source": source}))(t)
		return owner.Expect(status, "POST", boardPath+"/entries", string(body)).Body
	}
	for source, why := range map[string]string{"": "empty", "def step(here, delta):\n    import os": "line 2", strings.Repeat("#", 20_001): "longer than"} {
		if answer := enter(400, source); !strings.Contains(answer, why) {
			t.Errorf("%.30q is refused with %s", source, answer)
		}
	}

	const runaway = "def step(here, delta):\n    while 1 > 0:\n        secret = 1\n    return here, 0\n"
	if answer := enter(201, strings.ReplaceAll(runaway, "\n", "\r\n")); !strings.Contains(answer, "no place. Line 2") {
		t.Errorf("a runaway loop is answered with %s", answer)
	}
	if row := boardCells(t, teacher)[2]; row[0] != "" || row[12] != runaway {
		t.Errorf("the board has %q", row)
	}
	for who, c := range map[string]testkit.Client{"owner": owner, "teacher": teacher, "other": other} {
		conn, _ := c.Dial(boardPath + "/ws")
		board := awaitSlot(t, conn, "board", "Ada")
		if strings.Contains(board, "source=") != (who != "other") || strings.Contains(board, "Line 2") != (who == "owner") {
			t.Errorf("the %s sees %s", who, board)
		}
	}
}
