package workbook

import "github.com/xuri/excelize/v2"

// A Colour is RRGGBB in hex.
type Colour string

// The palette, which colour-blind readers can tell apart.
const (
	Blue   Colour = "1F5FA8"
	Orange Colour = "E08214"
	Green  Colour = "1B9E77"
	Grey   Colour = "9AA3AD"
	Purple Colour = "8E5BA6"
	Red    Colour = "C0392B"
	Sky    Colour = "56B4E9"
	Black  Colour = "222222"
)

const (
	navy       = "1F3864"
	muted      = "595959"
	rule       = "D9DEE5"
	headerRule = "6F84AB"
	paleBlue   = "EAF1FA"
	paleAmber  = "FFF4DB"
	scaleLow   = "F4A582"
	scaleMid   = "FFF7D6"
	scaleHigh  = "A6D9B8"

	bodySize      = 11  // points
	textFormat    = 49  // Excel's built-in "@": what is typed there stays text
	maxTextFormat = 255 // older versions of Excel show longer text in that format as ####
)

// A look is the part that a cell plays.
type look uint8

const (
	lookBody look = iota
	lookHeader
	lookLink
	lookTitle
	lookHeading
	lookLead
	lookParagraph
	lookNote
	lookWarning
)

// size is the font size in points.
func (l look) size() float64 {
	switch l {
	case lookTitle:
		return 18
	case lookHeading:
		return 13
	case lookLead:
		return 12
	case lookNote:
		return 10
	default:
		return bodySize
	}
}

// A style is everything about a cell's appearance.
type style struct {
	look                    look
	format                  format
	bold, right, wrap, text bool
}

// styles registers each style once, when it is first used.
type styles struct {
	file *excelize.File
	ids  map[style]int
	err  error
}

func (s *styles) id(st style) int {
	id, ok := s.ids[st]
	if !ok {
		var err error
		id, err = s.file.NewStyle(st.definition())
		if err != nil {
			s.err = err
		}
		s.ids[st] = id
	}
	return id
}

func (st style) definition() *excelize.Style {
	font := &excelize.Font{Family: "Calibri", Size: st.look.size(), Bold: st.bold, Color: "000000"}
	align := &excelize.Alignment{Horizontal: "left", Vertical: "center", WrapText: st.wrap}
	def := &excelize.Style{Font: font, Alignment: align}
	if st.right {
		align.Horizontal = "right"
	} else if st.look <= lookLink || st.look == lookLead || st.look == lookWarning {
		align.Indent = 1
	}
	if st.text {
		def.NumFmt = textFormat
	} else if st.format.kind != kindEmpty {
		code := st.format.code()
		def.CustomNumFmt = &code
	}
	switch st.look {
	case lookHeader:
		font.Bold, font.Color, def.Fill, align.Vertical = true, "FFFFFF", solid(navy), "top"
		def.Border = []excelize.Border{{Type: "right", Color: headerRule, Style: 1}}
	case lookLink:
		font.Color, font.Underline = string(Blue), "single"
		fallthrough
	case lookBody:
		def.Border = []excelize.Border{{Type: "bottom", Color: rule, Style: 1}}
	case lookTitle, lookHeading:
		font.Bold, font.Color, align.Vertical = true, navy, "bottom"
	case lookLead:
		def.Fill = solid(paleBlue)
	case lookNote:
		font.Color = muted
	case lookWarning:
		def.Fill = solid(paleAmber)
	case lookParagraph:
	}
	return def
}

func solid(c Colour) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{string(c)}}
}
