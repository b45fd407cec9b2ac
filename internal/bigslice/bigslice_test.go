package bigslice

import "testing"

func TestCoverKeepsEntriesAndAddsZeros(t *testing.T) {
	s := []uint64{7, 8, 9}[:1]
	for _, i := range []int{0, 2, hugeFrom} {
		if s = Cover(s, i); len(s) != i+1 || s[0] != 7 || i > 0 && (s[1] != 0 || s[i] != 0) {
			t.Errorf("Cover(%d) gave length %d, starting %v", i, len(s), s[:min(len(s), 3)])
		}
	}
}

func TestPrefaultKeepsWhatIsWrittenMeanwhile(t *testing.T) {
	s := Make[uint32](4<<20, 4<<20)
	Prefault(s)
	for i := 0; i < len(s); i += 1000 {
		s[i] = uint32(i)
	}
	for i := 0; i < len(s); i += 1000 {
		if s[i] != uint32(i) {
			t.Fatalf("s[%d] = %d", i, s[i])
		}
	}
}

func TestSlabsHandOutDistinctZeroBlocks(t *testing.T) {
	var slabs Slabs[[largestSlab / 8]byte]
	for i := range 40 {
		block := slabs.Take()
		if block[0] != 0 || block[len(block)-1] != 0 {
			t.Fatalf("block %d has been used", i)
		}
		block[0], block[len(block)-1] = 1, 1
	}
}
