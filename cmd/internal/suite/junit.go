package suite

import (
	"encoding/xml"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
)

type junitTotals struct {
	Tests    int     `xml:"tests,attr"`
	Failures int     `xml:"failures,attr"`
	Errors   int     `xml:"errors,attr"`
	Time     seconds `xml:"time,attr"`
}

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	junitTotals
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitTotals
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Line    int           `xml:"line,attr,omitempty"`
	Time    seconds       `xml:"time,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitProblem struct {
	Type    string `xml:"type,attr"`
	Message string `xml:"message,attr"`
	Details string `xml:",chardata"`
}

type seconds time.Duration

func (s seconds) MarshalText() ([]byte, error) {
	return fmt.Appendf(nil, "%.3f", time.Duration(s).Seconds()), nil
}

// JUnit returns results as JUnit XML, with a suite for each file. A test that
// did not pass is a failure there, and a file that was refused an error.
func JUnit(results []*Result) ([]byte, error) {
	var report junitReport
	for i, result := range results {
		c := newJUnitCase(result)
		if i == 0 || result.File != results[i-1].File {
			report.Suites = append(report.Suites, junitSuite{Name: c.File})
		}
		suite := &report.Suites[len(report.Suites)-1]
		suite.Cases = append(suite.Cases, c)
		suite.count(c)
		report.count(c)
	}
	text, err := xml.MarshalIndent(report, "", "  ")
	return fmt.Appendf(nil, "%s%s\n", xml.Header, text), err
}

func newJUnitCase(r *Result) junitCase {
	file := visible(filepath.ToSlash(r.File))
	c := junitCase{
		Name: visible(r.Name), Class: strings.TrimSuffix(file, filepath.Ext(file)), File: file, Line: r.Line,
		Time: seconds(r.Elapsed), Output: visible(r.Log),
	}
	if problems := cli.Diagnostics(r.Err); len(problems) > 0 {
		problem := &junitProblem{string(problems[0].Code), visible(problems[0].Message), visible(render(problems))}
		if r.Name == "" {
			c.Name, c.Error = file, problem
		} else {
			c.Failure = problem
		}
	}
	return c
}

func (t *junitTotals) count(c junitCase) {
	t.Tests++
	t.Time += c.Time
	if c.Failure != nil {
		t.Failures++
	}
	if c.Error != nil {
		t.Errors++
	}
}
