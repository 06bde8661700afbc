package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/skip2/go-qrcode"

	"gradlab/internal/server"
	"gradlab/internal/server/access"
	"gradlab/internal/store"
)

// classroom are the flags of a server that a class shares.
type classroom struct {
	Classroom     bool    `help:"Let in anyone who has the join code, on any address."`
	JoinCode      *string `help:"Set the join code (default: the last one, or a new one)." placeholder:"CODE"`
	NewTeacherKey bool    `help:"Replace the teacher's link, if others have seen it."`
	URL           string  `help:"The address at which the class reaches the server, if a proxy stands before it." placeholder:"URL"`
	Site          string  `help:"The folder of the site, whose programs let students' stages compute on their own devices; none for no site (default: site, beside this program)." placeholder:"DIR"`
}

// check returns the URL, if there is one.
func (f classroom) check() (*url.URL, error) {
	if !f.Classroom && f != (classroom{}) {
		return nil, errors.New("--join-code, --new-teacher-key, --url and --site go with --classroom")
	}
	if f.JoinCode != nil {
		if err := access.CheckCode(*f.JoinCode); err != nil {
			return nil, fmt.Errorf("--join-code: %w", err)
		}
	}
	if f.URL == "" {
		return nil, nil
	}
	public, err := url.Parse(f.URL)
	if err != nil || (public.Scheme != "http" && public.Scheme != "https") || public.Host == "" || len(public.Path) > 1 {
		return nil, errors.New("--url: takes a scheme and a host with no path, such as https://gradlab.example.org")
	}
	standardPort := map[string]string{"http": ":80", "https": ":443"}[public.Scheme] // which browsers leave out
	return &url.URL{Scheme: public.Scheme, Host: strings.ToLower(strings.TrimSuffix(public.Host, standardPort))}, nil
}

func (f classroom) open(settings store.Settings) (*access.Class, error) {
	if !f.Classroom {
		return nil, nil
	}
	return access.OpenClass(settings, *cmp.Or(f.JoinCode, new("")), f.NewTeacherKey)
}

// site returns nil if there is none. One that was not asked for need not be there, and is passed over if it does not suit.
func (f classroom) site(c console) (*server.Site, error) {
	if !f.Classroom || f.Site == "none" {
		return nil, nil
	}
	dir := cmp.Or(f.Site, besideProgram("site"))
	site, err := server.OpenSite(os.DirFS(dir))
	switch {
	case err == nil:
		fmt.Fprintf(c.messages, "Students' stages compute on their own devices, with the site in %s.\n", dir)
	case f.Site != "":
		return nil, fmt.Errorf("--site: %s cannot be used: %w", dir, err)
	case !errors.Is(err, fs.ErrNotExist):
		fmt.Fprintf(c.messages, "Students' stages compute on this machine. The site in %s cannot be used: %v.\n", dir, err)
	}
	return site, nil
}

func besideProgram(name string) string {
	program, _ := os.Executable() // without it, the name is looked for in the working folder
	if target, err := filepath.EvalSymlinks(program); err == nil {
		program = target
	}
	return filepath.Join(filepath.Dir(program), name)
}

// nearby is a listener's address as the room would type it.
func nearby(listening *net.TCPAddr) *url.URL {
	ip := listening.IP
	if ip.IsUnspecified() {
		ip = net.IPv4(127, 0, 0, 1)
		addresses, _ := net.InterfaceAddrs() // without them, loopback is all that is known
		for _, a := range addresses {
			if network, ok := a.(*net.IPNet); ok && network.IP.To4() != nil && network.IP.IsGlobalUnicast() {
				ip = network.IP
				break
			}
		}
	}
	return &url.URL{Scheme: "http", Host: net.JoinHostPort(ip.String(), strconv.Itoa(listening.Port))}
}

// announceClass writes the secrets to standard output, apart from the log.
func (c console) announceClass(config server.Config) {
	class, origin := config.Class, cmp.Or(config.URL, config.Nearby)
	if code, err := qrcode.New(origin.String()+server.JoinPath(class), qrcode.Low); err == nil && isTerminal(c.out) {
		fmt.Fprint(c.out, code.ToSmallString(false))
	}
	fmt.Fprintf(c.out, "Students go to: %s\nJoin code: %s\nTeacher's link (keep it private): %s/teacher?key=%s\n", origin, class.Code, origin, class.TeacherKey)
	if class.Guessable() {
		fmt.Fprintln(c.messages, "A join code of fewer than six characters can be found by trying.")
	}
	if server.IsLoopback(origin.Hostname()) {
		fmt.Fprintln(c.messages, "Only this machine can reach that address. For the room, add --addr 0.0.0.0:"+config.Nearby.Port())
	}
}
