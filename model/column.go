package model

// A column holds a number for the elements that need one. A page of elements
// that do not takes no memory. Write to it through [storage.cell].
type column []*cells

type cells = [pageSize]uint32

// at is for an element whose number has been written.
func (c column) at(e ID) *uint32 { return slot(c[e>>pageBits], e) }

// get returns 0 for an element whose number has not.
func (c column) get(e ID) uint32 {
	if page := c[e>>pageBits]; page != nil {
		return page[e&pageMask]
	}
	return 0
}
