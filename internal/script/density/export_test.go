package density

// These serve the tests that run samplers, which lie outside the package because plans import it.
var Script, Example = scriptOf, example

// LogisticScripts has the usual ways to write that likelihood.
func LogisticScripts() map[string]string {
	scripts := map[string]string{}
	for name, body := range logisticForms {
		scripts[name] = scriptOf(body)
	}
	return scripts
}
