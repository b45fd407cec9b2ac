package emf

import (
	"errors"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model"
)

// appendAttribute appends an attribute whose value came from XML, and so fits XML.
func appendAttribute(dst []byte, name, value string) []byte {
	dst = append(append(append(dst, ' '), name...), `="`...)
	dst, _ = xmlscan.AppendEscaped(dst, value, true)
	return append(dst, '"')
}

func xmlnsName(prefix string) string {
	if prefix == "" {
		return "xmlns"
	}
	return "xmlns:" + prefix
}

// keepAttribute keeps an attribute such as xmi:uuid, to write it back.
func (r *reader) keepAttribute(object model.ID, a xmlscan.Attr) {
	name := a.Name.Full
	switch {
	case r.isXMI(a.Name):
		name = "xmi:" + a.Name.Local
	case a.Name.Prefix != "xml":
		name = "xsi:" + a.Name.Local
	}
	r.extraOf(object).attributes += string(appendAttribute(nil, name, string(a.Value)))
}

// keepExtension keeps an element such as xmi:Extension, in which other tools
// store data of their own, to write it back. It takes the namespaces in force
// along, as it may end up in a file that has others.
func (r *reader) keepExtension(token *xmlscan.Token) (err error) {
	xml := append([]byte{'<'}, token.Name.Full...)
	for _, prefix := range slices.Sorted(maps.Keys(r.uris)) {
		isOwn := slices.ContainsFunc(token.Attrs, func(a xmlscan.Attr) bool { return a.Name.Full == xmlnsName(prefix) })
		if uri := r.uris[prefix]; !isOwn && uri != "" && prefix != "xmi" {
			xml = appendAttribute(xml, xmlnsName(prefix), uri)
		}
	}
	xml = appendAttributes(xml, token)
	for depth := 1; depth > 0; {
		if token, err = r.nextToken(); err != nil {
			return err
		}
		switch {
		case token.Kind == xmlscan.Start:
			xml, depth = appendAttributes(append(append(xml, '<'), token.Name.Full...), token), depth+1
		case token.Kind == xmlscan.End:
			xml, depth = append(append(append(xml, "</"...), token.Name.Full...), '>'), depth-1
		case token.Blank && !slices.Contains(token.Text, '\r'):
			xml = append(xml, token.Text...)
		default:
			xml, _ = xmlscan.AppendEscaped(xml, string(token.Text), true)
		}
	}
	if top := r.stack[len(r.stack)-1]; top.class != nil {
		r.extraOf(top.object).extensions += string(xml)
	} else {
		r.doc.style.extensions += string(xml)
	}
	return nil
}

// isWellFormed reports whether the XML in e is safe to write as it is.
func (e *extra) isWellFormed() bool {
	scanner := xmlscan.New("", strings.NewReader("<object"+e.attributes+">"+e.extensions+"</object>"))
	defer scanner.Close()
	for {
		if _, err := scanner.Next(); err != nil {
			return errors.Is(err, io.EOF) && !strings.Contains(e.attributes, ">")
		}
	}
}

// appendAttributes completes a start tag.
func appendAttributes(dst []byte, token *xmlscan.Token) []byte {
	for _, a := range token.Attrs {
		dst = appendAttribute(dst, a.Name.Full, string(a.Value))
	}
	return append(dst, '>')
}
