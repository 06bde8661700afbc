package table_test

import (
	"strings"
	"testing"
	"time"

	"gradlab/internal/datasets/days"
	"gradlab/internal/datasets/table"
)

// columnOf reads cells, with | between them, beside a column of numbers. It writes dates as text, and adds the notes.
func columnOf(t *testing.T, cells string) string {
	read := tableOf(t, "d;y\n"+strings.ReplaceAll(cells, "|", ";1\n")+";2\n")
	c := read.Columns[0]
	if c.Fault != nil {
		return c.Fault.Error()
	}
	said := []string{string(c.Kind)}
	if c.Kind == table.Date {
		said = []string{days.Text(c.Values[0]), days.Text(c.Values[len(c.Values)-1])}
	}
	return strings.Join(append(said, read.Notes...), " ")
}

// monthly writes so many months from a January on.
func monthly(layout string, year, count int) string {
	var cells []string
	for m := range count {
		cells = append(cells, time.Date(year, time.Month(1+m), 1, 0, 0, 0, 0, time.UTC).Format(layout))
	}
	return strings.Join(cells, "|")
}

func TestAPeriodIsItsFirstDay(t *testing.T) {
	for want, spellings := range map[string]string{
		"2010-07-01": "2010 Q3|2010Q3|2010-Q3|2010q3|2010/Q3|2010_Q3|2010:Q3|Q3 2010|Q3-2010|Q3/2010|Q3, 2010|Q3'10|Q3-10|3Q10|10Q3|3Q2010|2010 3Q|2010 Qtr3|" +
			"Quarter 3 2010|3rd quarter 2010|FY2010 Q3|Q3 FY10|2010-T3|2010K3|２０１０Ｑ３|2010年第3季度|2010H2|H2 2010|2010-S2",
		"2015-09-01": "Sep-15|Sep 15|SEP15|Sep '15|Sept-15|September-15|2015 Sep|2015-SEP|2015Sep|2015 September|Sep2015|Sept. 2015|September, 2015|Sep/2015|" +
			"09/2015|9/2015|09-2015|2015/09|2015-9|2015-09|2015M09|2015m9|2015-M09|M09 2015|2015年9月|2015년 9월",
		"2019-12-30": "2020-W01|2020W01|2020 W1|2020w1|W01 2020|W1-2020|Week 1 2020|2020 wk 1|KW 01/2020|2020-W01-1|2019-12-30/2020-01-05",
		"2020-12-28": "2020-W53",
		"2021-01-10": "2021-W01-7",
		"1659-01-01": "Jan 1659|1659-01",
	} {
		for cell := range strings.SplitSeq(spellings, "|") {
			if got := columnOf(t, cell); !strings.HasPrefix(got, want) {
				t.Errorf("%s: got %s, want %s", cell, got, want)
			}
		}
	}
}

func TestAColumnSettlesItsPeriodsOrSaysThatItCannot(t *testing.T) {
	const doubt = "does not show that"
	for cells, wants := range map[string][]string{
		monthly("Jan-06", 2015, 30):             {"2015-01-01 2017-06-01", `"Jan-15" is 1 January 2015`},
		monthly("06-Jan", 2015, 30):             {"2015-01-01 2017-06-01"},
		monthly("01/06", 2015, 30):              {"2015-01-01 2017-06-01"},
		monthly("01.2006", 2015, 30):            {"2015-01-01 2017-06-01"},
		monthly("2006.01", 2015, 30):            {"2015-01-01 2017-06-01"},
		monthly("Jan-06", 1960, 240):            {"1960-01-01 1979-12-01", "between 1960 and 2059"},
		monthly("Jan-06", 1995, 120):            {"1995-01-01 2004-12-01"},
		monthly("Jan-06", 2015, 12):             {"2015-01-01 2015-12-01", doubt},
		"Mar-98|Jan-45":                         {"1998-03-01 2045-01-01"},
		"Jan-30|Jan-31|Feb-01|Feb-02":           {"text", "days without a year"},
		"Jan-05|Jan-12|Jan-19|Jan-26|Feb-02":    {"text", "days without a year"},
		"15-Jan|15-Feb|15-Mar":                  {"text", "days without a year"},
		"Mar-1|Sep-2|Oct-4":                     {"text", "days without a year"},
		"01-04|05-09|10-14":                     {"text"},
		"2009/10|2010/11|2011/12":               {"text", "not all months"},
		"2020-11|2020-12|2020-13|2020-14":       {"text"},
		"1001-1|1001-2|1002-1":                  {"text"},
		"Q1|Q2|Q3":                              {"text"},
		"1.2015|1.1987|1.2021|1.2103|1.1999":    {"numbers"},
		"2015-1|2015-2|2015-3|2015-4|2016-1":    {"2015-01-01", "if they are quarters"},
		"2010 Q3|2010 Q4|2010 Q5":               {`row 4, column "d": "2010 Q5" does not read like`},
		"2021-W51|2021-W52|2021-W53":            {`"2021-W53" does not read like`},
		"2010 Q1|2010 Q2|2010 JAN":              {`"2010 JAN" is another kind of date than "2010 Q1"`},
		"2015-01-13|2015-01-14|15-Jan":          {`"15-Jan" is another kind of date than "2015-01-13"`},
		"2015-01-01|2015-02-01|2015 Q1|2015-04": {`"2015 Q1" is another kind of date`},
	} {
		got := columnOf(t, cells)
		for _, want := range wants {
			if !strings.Contains(got, want) || strings.Contains(got, doubt) != (wants[len(wants)-1] == doubt) {
				t.Errorf("%.50s: got %s, want %s", cells, got, want)
			}
		}
	}
}
