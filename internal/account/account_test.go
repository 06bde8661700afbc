package account

import (
	"cmp"
	"errors"
	"testing"
)

func TestAStoredOwnerGetsTheQuotaOfTheirKind(t *testing.T) {
	teacher, student, script := Stored("", ""), Stored("a", "a"), Stored("b", ScriptsAt+"10.0.0.1")
	if !teacher.Teacher() || teacher.Quota != (Quota{}) || student.Teacher() || student.Quota != StudentQuota || script.Quota != ScriptsQuota {
		t.Errorf("got %+v, %+v and %+v", teacher, student, script)
	}
}

func TestALimitMayBeReachedAndZeroIsNone(t *testing.T) {
	if over, ok := errors.AsType[OverQuota](Check(4, 3, "the quota is %d", 3)); !ok || over != "the quota is 3" {
		t.Errorf("got %q", over)
	}
	if err := cmp.Or(Check(3, 3, "reached"), Check(1e9, 0, "none")); err != nil {
		t.Error(err)
	}
}

func TestOnlyTheSecretItselfMatchesItsHash(t *testing.T) {
	if !Matches("key", Hash("key")) || Matches("kez", Hash("key")) || Matches(Hash("key"), Hash("key")) || Matches("", Hash("")) {
		t.Error("a wrong or empty secret matches, or the right one does not")
	}
}
