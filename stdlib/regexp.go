package stdlib

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/vtcl-go/vtcl/lang/value"
)

// A regexpCache keeps the expressions that were compiled last. Concurrent runs
// of one program share it.
type regexpCache struct {
	mu       sync.Mutex
	compiled map[regexpKey]*regexp.Regexp
}

type regexpKey struct {
	source string
	whole  bool // it must fit all of a string
}

func (cache *regexpCache) compile(key regexpKey) (*regexp.Regexp, error) {
	const most = 256
	cache.mu.Lock()
	defer cache.mu.Unlock()
	if re := cache.compiled[key]; re != nil {
		return re, nil
	}
	re, err := regexp.Compile(goClasses(key.source))
	if err != nil {
		return nil, fmt.Errorf("%w (look-around, back-references and possessive quantifiers are not supported)", err)
	}
	if key.whole {
		re.Longest()
	}
	if cache.compiled == nil || len(cache.compiled) >= most {
		cache.compiled = map[regexpKey]*regexp.Regexp{}
	}
	cache.compiled[key] = re
	return re, nil
}

// goClasses respells Java's ASCII classes, such as \p{Alpha}, as Go has them.
func goClasses(java string) string {
	const classes = "Alnum Alpha ASCII Blank Cntrl Digit Graph Lower Print Punct Space Upper XDigit"
	var out strings.Builder
	for inSet := false; java != ""; {
		size := 1
		switch {
		case strings.HasPrefix(java, `\Q`):
			quoted, _, _ := strings.Cut(java, `\E`)
			size = len(quoted)
		case strings.HasPrefix(java, `\p{`), strings.HasPrefix(java, `\P{`):
			if name, rest, closed := strings.Cut(java[len(`\p{`):], "}"); closed && slices.Contains(strings.Fields(classes), name) {
				out.WriteString(asciiClass(name, java[1] == 'P', inSet))
				java = rest
				continue
			}
		case java[0] == '\\':
			size = min(2, len(java))
		case java[0] == '[' || java[0] == ']':
			inSet = java[0] == '['
		}
		out.WriteString(java[:size])
		java = java[size:]
	}
	return out.String()
}

func asciiClass(name string, negated, inSet bool) string {
	if negated {
		name = "^" + name
	}
	class := "[:" + strings.ToLower(name) + ":]"
	if inSet {
		return class
	}
	return "[" + class + "]"
}

func (cache *regexpCache) matches(c Call) (value.Value, error) {
	if err := c.need(value.String, value.String); err != nil {
		return value.Value{}, err
	}
	re, err := cache.compile(regexpKey{c.Args[1].Text(), true})
	if err != nil {
		return value.Value{}, err
	}
	at := re.FindStringIndex(c.Args[0].Text())
	return value.OfBool(at != nil && at[0] == 0 && at[1] == len(c.Args[0].Text())), nil
}

func (cache *regexpCache) replaceAll(c Call) (value.Value, error) {
	if err := c.need(value.String, value.String, value.String); err != nil {
		return value.Value{}, err
	}
	re, err := cache.compile(regexpKey{c.Args[1].Text(), false})
	if err != nil {
		return value.Value{}, err
	}
	template, groups, err := goTemplate(c.Args[2].Text(), re)
	if err != nil {
		return value.Value{}, err
	}
	s, done := c.Args[0].Text(), 0
	var out []byte
	for _, match := range re.FindAllStringSubmatchIndex(s, -1) {
		if int64(len(out))+int64(groups)*int64(match[1]-match[0]) > value.MaxText {
			return value.Value{}, value.ErrTooLong
		}
		out = re.ExpandString(append(out, s[done:match[0]]...), template, s, match)
		done = match[1]
	}
	return value.OfString(string(out) + s[done:]), nil
}

// goTemplate rewrites Java's replacement text, in which "\" quotes and "$1a" is
// group 1 and an "a". It also returns how many groups the text inserts.
func goTemplate(java string, re *regexp.Regexp) (template string, groups int, err error) {
	var out strings.Builder
	for java != "" {
		next := java[0]
		java = java[1:]
		switch {
		case next == '$':
			var group int
			if group, java, err = groupReference(java, re); err != nil {
				return "", 0, err
			}
			fmt.Fprintf(&out, "${%d}", group)
			groups++
			continue
		case next == '\\' && java == "":
			return "", 0, errors.New(`the replacement ends in a lone \`)
		case next == '\\':
			next, java = java[0], java[1:]
		}
		if out.WriteByte(next); next == '$' {
			out.WriteByte('$')
		}
	}
	return out.String(), groups, nil
}

// groupReference reads what follows a "$": a name in braces, or as many digits
// as still number a group.
func groupReference(text string, re *regexp.Regexp) (group int, rest string, err error) {
	if name, rest, closed := strings.Cut(text, "}"); closed && strings.HasPrefix(name, "{") {
		if group := re.SubexpIndex(name[1:]); group >= 0 {
			return group, rest, nil
		}
	}
	digits := 0
	for digits < len(text) && text[digits] >= '0' && text[digits] <= '9' && 10*group+int(text[digits]-'0') <= re.NumSubexp() {
		group = 10*group + int(text[digits]-'0')
		digits++
	}
	if digits == 0 {
		return 0, "", errors.New(`a $ in the replacement names no group; write \\$ for a dollar sign`)
	}
	return group, text[digits:], nil
}
