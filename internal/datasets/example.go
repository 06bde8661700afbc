package datasets

// Example is a small table to try things on, as a file would have it, with its credit.
func Example() (csv []byte, credit string) {
	const name = "motorcycle"
	csv, _ = files.ReadFile("files/" + name + ".csv") // it is embedded
	info, _ := Find(name)
	return csv, info.Description + " " + info.Credit
}
