package browser

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/gorilla/websocket"

	"gradlab/internal/testkit"
)

var firefoxPath = flag.String("firefox", "", "a Firefox to run the tests in, in place of Chromium")

// sharedFirefox is nil without that flag.
var sharedFirefox *firefox

// IsFirefox reports which browser the tests run in.
func IsFirefox() bool { return sharedFirefox != nil }

// firefox speaks WebDriver BiDi, since Firefox has dropped the protocol that chromedp speaks.
type firefox struct {
	socket  *websocket.Conn
	answers chan bidiMessage
	lastID  int
	// onError has a func(string) for each tab.
	onError sync.Map
}

type object = map[string]any

// bidiMessage is a command's answer, or the event of an entry in a console.
type bidiMessage struct {
	ID      int
	Type    string
	Message string
	Result  json.RawMessage
	Params  struct {
		Level, Text string
		Source      struct{ Context string }
	}
}

// isError passes over the icon that Firefox's own viewer of JSON asks for, and a service worker's answer
// to a request that has gone, which has no address.
func (m bidiMessage) isError() bool {
	return m.Params.Level == "error" && !strings.Contains(m.Params.Text, "favicon.ico") && !strings.HasPrefix(m.Params.Text, "Failed to load ‘’.")
}

// launchFirefox starts one with its profile and its downloads in a folder, and returns a function that ends it.
func launchFirefox(folder string) (f *firefox, quit func(), err error) {
	var preferences []byte
	for name, value := range (object{
		"browser.download.folderList": 2, "browser.download.dir": folder, "network.proxy.type": 0, "network.dns.localDomains": InsecureHost,
	}) {
		preferences = fmt.Appendf(preferences, "user_pref(%q, %#v);\n", name, value)
	}
	if err := os.WriteFile(filepath.Join(folder, "user.js"), preferences, 0o600); err != nil {
		return nil, nil, err
	}
	process := exec.Command(*firefoxPath, "--headless", "--no-remote", "--profile", folder, "--remote-debugging-port", "0")
	if err := process.Start(); err != nil {
		return nil, nil, err
	}
	f = &firefox{answers: make(chan bidiMessage, 16)}
	if err := f.connect(folder); err != nil {
		return nil, nil, errors.Join(err, process.Process.Kill())
	}
	return f, func() {
		_ = f.call("browser.close", object{}, nil) // it may end before it answers
		_ = process.Wait()
	}, nil
}

// connect waits for Firefox to write its port in its profile.
func (f *firefox) connect(profile string) error {
	var listening struct {
		Port int `json:"ws_port"`
	}
	for deadline := time.Now().Add(2 * time.Minute); listening.Port == 0; time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			return errors.New("the browser did not start")
		}
		content, _ := os.ReadFile(filepath.Join(profile, "WebDriverBiDiServer.json"))
		_ = json.Unmarshal(content, &listening)
	}
	socket, response, err := websocket.DefaultDialer.Dial(fmt.Sprintf("ws://127.0.0.1:%d/session", listening.Port), nil)
	if err != nil {
		return err
	}
	f.socket = socket
	go f.listen()
	return errors.Join(response.Body.Close(), f.call("session.new", object{"capabilities": object{}}, nil),
		f.call("session.subscribe", object{"events": []string{"log.entryAdded"}}, nil))
}

func (f *firefox) listen() {
	defer close(f.answers)
	for {
		var m bidiMessage
		if f.socket.ReadJSON(&m) != nil {
			return
		}
		if m.Type != "event" {
			f.answers <- m
		} else if report, found := f.onError.Load(m.Params.Source.Context); found && m.isError() {
			report.(func(string))(m.Params.Text)
		}
	}
}

func (f *firefox) call(method string, params object, result any) error {
	return f.callWithin(time.Minute, method, params, result)
}

func (f *firefox) callWithin(patience time.Duration, method string, params object, result any) error {
	f.lastID++
	if err := f.socket.WriteJSON(object{"id": f.lastID, "method": method, "params": params}); err != nil {
		return err
	}
	for deadline := time.After(patience); ; {
		select {
		case <-deadline:
			return fmt.Errorf("%s was not answered", method)
		case m, open := <-f.answers:
			switch {
			case !open:
				return errors.New("the browser has ended")
			case m.ID != f.lastID: // a late answer to a command that was given up
			case m.Type == "error":
				return fmt.Errorf("%s: %s", method, m.Message)
			case result == nil:
				return nil
			default:
				return json.Unmarshal(m.Result, result)
			}
		}
	}
}

type firefoxTab struct {
	*firefox
	context string
}

// open gives a tab a window, so that it is drawn, and its own cookies if it is apart.
func (f *firefox) open(t testing.TB, apart bool, onError func(string)) firefoxTab {
	made := struct{ Context, UserContext string }{UserContext: "default"}
	if apart {
		testkit.Must(0, f.call("browser.createUserContext", object{}, &made))(t)
	}
	testkit.Must(0, f.call("browsingContext.create", object{"type": "window", "userContext": made.UserContext}, &made))(t)
	f.onError.Store(made.Context, onError)
	t.Cleanup(func() {
		f.onError.Delete(made.Context)
		testkit.Must(0, f.call("browsingContext.close", object{"context": made.Context}, nil))(t)
	})
	testkit.Must(0, f.call("browsingContext.setViewport", object{"context": made.Context, "viewport": object{"width": 1920, "height": 1080}}, nil))(t)
	return firefoxTab{f, made.Context}
}

func (f firefoxTab) navigate(address string) error {
	return f.call("browsingContext.navigate", object{"context": f.context, "url": address, "wait": "complete"}, nil)
}

// remoteValue is a script's value as BiDi gives it.
type remoteValue struct {
	Type  string
	Value json.RawMessage
}

// MarshalJSON gives the plain value.
func (v remoteValue) MarshalJSON() ([]byte, error) {
	switch v.Type {
	case "array":
		var items []remoteValue
		if err := json.Unmarshal(v.Value, &items); err != nil {
			return nil, err
		}
		return json.Marshal(items)
	case "object":
		var pairs [][2]json.RawMessage
		err := json.Unmarshal(v.Value, &pairs)
		fields := map[string]remoteValue{}
		for _, pair := range pairs {
			name, value := "", remoteValue{}
			err = errors.Join(err, json.Unmarshal(pair[0], &name), json.Unmarshal(pair[1], &value))
			fields[name] = value
		}
		if err != nil {
			return nil, err
		}
		return json.Marshal(fields)
	}
	return json.Marshal(v.Value)
}

func (f firefoxTab) evaluate(script string, patience time.Duration) (json.RawMessage, error) {
	var outcome struct {
		Result           remoteValue
		ExceptionDetails *struct{ Text string }
	}
	if err := f.callWithin(patience, "script.evaluate", object{"expression": script, "target": object{"context": f.context}, "awaitPromise": true}, &outcome); err != nil {
		return nil, err
	}
	if outcome.ExceptionDetails != nil {
		return nil, errors.New(outcome.ExceptionDetails.Text)
	}
	return json.Marshal(outcome.Result)
}

// clickAt leaves the count to Firefox, which goes by the time between clicks in one place.
func (f firefoxTab) clickAt(x, y float64, count int) error {
	actions := []object{{"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}}
	if count == 1 {
		actions = append([]object{{"type": "pointerMove", "x": 0, "y": 0}, {"type": "pointerMove", "x": int(x), "y": int(y)}}, actions...)
	}
	return f.perform("pointer", actions)
}

func (f firefoxTab) drag(x, y, toX, toY float64) error {
	move := func(share float64) object {
		return object{"type": "pointerMove", "x": int(x + share*(toX-x)), "y": int(y + share*(toY-y))}
	}
	actions := []object{move(0), {"type": "pointerDown", "button": 0}}
	for step := range dragSteps {
		actions = append(actions, move(float64(step+1)/dragSteps))
	}
	return f.perform("pointer", append(actions, object{"type": "pointerUp", "button": 0}))
}

// webDriverKeys translates chromedp's names of keys.
var webDriverKeys = strings.NewReplacer(kb.Backspace, "\ue003", kb.Tab, "\ue004", kb.Enter, "\ue006", kb.Escape, "\ue00c",
	kb.Home, "\ue011", kb.ArrowRight, "\ue014", kb.ArrowDown, "\ue015", kb.Delete, "\ue017")

func (f firefoxTab) typeKeys(keys string) error {
	var actions []object
	for _, key := range webDriverKeys.Replace(keys) {
		actions = append(actions, object{"type": "keyDown", "value": string(key)}, object{"type": "keyUp", "value": string(key)})
	}
	return f.perform("key", actions)
}

func (f firefoxTab) perform(device string, actions []object) error {
	return f.call("input.performActions", object{"context": f.context, "actions": []object{{"type": device, "id": device, "actions": actions}}}, nil)
}
