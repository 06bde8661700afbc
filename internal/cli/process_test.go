package cli

import (
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

// With this variable set, the tests' own binary is the gradlab command, which spares a build.
const asCommand = "GRADLAB_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		os.Exit(Main(os.Args[1:], os.Stdout, os.Stderr))
	}
	m.Run()
}

func launch(t *testing.T, wrapper []string, args ...string) *testkit.Process {
	line := append(append(wrapper, testkit.Must(os.Executable())(t)), args...)
	command := exec.Command(line[0], line[1:]...)
	command.Env = append(os.Environ(), asCommand+"=1")
	return testkit.Launch(t, command)
}

func launchServer(t *testing.T, dir string, flags ...string) *testkit.Process {
	return launch(t, nil, append([]string{"serve", "--addr", "127.0.0.1:0", "--data-dir", dir}, flags...)...)
}

// drawsOf returns every sampler's draws, once the run is done.
func drawsOf(c testkit.Client, path string, labels ...string) (all string) {
	c.T.Helper()
	c.Finish(path)
	for _, label := range labels {
		all += c.Expect(200, "GET", path+"/draws.csv?sampler="+label, "").Body
	}
	return all
}

func TestAClassroomPrintsItsSecretsApartFromTheLogAndStopsCleanly(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	server := launchServer(t, dir, "--classroom", "--verbose", "--log-json")
	c, code, link := server.Client(), server.Await(`Join code: (\S+)`), server.Await(`(/teacher\?key=\w+)`)
	c.Expect(303, "GET", link, "")
	pass := c.Expect(303, "GET", "/join?code="+code, "").Header.Get("Set-Cookie")
	run := testkit.Decode[map[string]string](t, c.With("X-Join-Code", code).Expect(201, "POST", "/api/runs", `{"dataset": "ripley", "samplers": [{"name": "pcn"}], "pace": 5}`))
	if _, status := c.With("X-Join-Code", code).With("Authorization", "Bearer "+run["token"]).Dial("/api/runs/" + run["id"] + "/ws"); status != 101 {
		t.Errorf("the socket got %d", status)
	}

	if second := launchServer(t, dir); second.Exit() != 1 || !strings.Contains(second.Log.String(), "another gradlab server is using it") {
		t.Errorf("a second server said %q", &second.Log)
	}
	if status := server.End(os.Interrupt); status != 0 && runtime.GOOS != "windows" {
		t.Errorf("Ctrl-C ended it with %d: %s", status, &server.Log)
	}
	server.Await(`"method":"POST","route":"/api/runs","status":201`)
	for _, secret := range []string{code, link[len(link)-20:], pass[strings.Index(pass, "=")+1:][:20], run["token"], run["id"]} {
		if strings.Contains(server.Log.String(), secret) {
			t.Errorf("the log has %s:\n%s", secret, &server.Log)
		}
	}
	if again := launchServer(t, dir, "--classroom"); again.Await(`Join code: (\S+)`) != code || again.Await(`(/teacher\?key=\w+)`) != link {
		t.Error("a restart changed the code or the link")
	}
}
