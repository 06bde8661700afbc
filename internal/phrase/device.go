package phrase

import "runtime"

// InBrowser says whether this is one of the site's programs, which have the limits of a phone.
const InBrowser = runtime.GOOS == "js"

// Limit words a limit for a refusal, and follows it with the advice. In a browser it also says where the limit is higher.
func Limit(limit, advice string) string {
	if InBrowser {
		return "the limit in a browser is " + limit + "; " + advice + ". The installed program takes far more: see “Get gradlab”"
	}
	return "the limit is " + limit + "; " + advice
}

// Here chooses the words that are true where this program runs.
func Here(onServer, inBrowser string) string {
	if InBrowser {
		return inBrowser
	}
	return onServer
}
