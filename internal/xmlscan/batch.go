package xmlscan

// A batch is a window of the document with its tokens. They are packed, as they
// pass from one core's cache to another's.
type batch struct {
	// data is the window and, once the batch is complete, the texts in which
	// references or white space were replaced.
	data  []byte
	marks []mark
	attrs []packedAttr
	names []*Name // by index
	err   error   // what follows the tokens
}

// A span is a part of a batch's data or attrs.
type span struct{ from, to uint32 }

func spanOf(from, to int) span { return span{uint32(from), uint32(to)} }

// A mark is a packed token. That of an empty element stands for its end too.
type mark struct {
	kind         Kind
	blank, empty bool
	name         uint32
	line, column int32
	content      span // the attributes of a tag, or the bytes of a text
}

type packedAttr struct {
	name  uint32
	value span
}

func (b *batch) unpack(m *mark, t *Token) {
	t.Kind, t.Blank, t.Line, t.Column = m.kind, m.blank, m.line, m.column
	if m.kind == Text {
		t.Name, t.Attrs, t.Text = nil, t.Attrs[:0], b.data[m.content.from:m.content.to]
		return
	}
	attrs := t.Attrs[:0]
	for _, a := range b.attrs[m.content.from:m.content.to] {
		attrs = append(attrs, Attr{b.names[a.name], b.data[a.value.from:a.value.to]})
	}
	t.Name, t.Attrs, t.Text = b.names[m.name], attrs, nil
}
