package workbook

import (
	"fmt"

	"github.com/xuri/nfp"
)

// A style is what a number format says about the meaning of a stored number.
type style byte

const (
	plainStyle style = iota
	fractionStyle
	dateStyle // also a time or a duration
)

// maxFormat is four times the length that Excel allows a number format.
const maxFormat = 1024

func (b *Book) readStyles(name string) error {
	var list struct {
		Formats []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Cells []struct {
			Format int `xml:"numFmtId,attr"`
		} `xml:"cellXfs>xf"`
	}
	if err := decode(b, name, &list); err != nil {
		return err
	}
	custom := map[int]style{}
	for _, format := range list.Formats {
		if len(format.Code) > maxFormat {
			return fmt.Errorf("the workbook is damaged: a number format has over %d characters", maxFormat)
		}
		custom[format.ID] = styleOfCode(format.Code)
	}
	for _, cell := range list.Cells {
		found, isCustom := custom[cell.Format]
		if !isCustom {
			found = builtInStyle(cell.Format)
		}
		b.styles = append(b.styles, found)
	}
	return nil
}

// builtInStyle knows the formats that a workbook uses by number alone. Those from 27 to 36
// and from 50 on belong to East Asian and Thai locales.
func builtInStyle(id int) style {
	switch {
	case id == 12, id == 13, id == 69, id == 70:
		return fractionStyle
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 45 <= id && id <= 47, 50 <= id && id <= 58, 71 <= id && id <= 81:
		return dateStyle
	}
	return plainStyle
}

func styleOfCode(code string) style {
	found := plainStyle
	parser := nfp.NumberFormatParser()
	for _, section := range parser.Parse(code) {
		for _, token := range section.Items {
			switch token.TType {
			case nfp.TokenTypeDateTimes, nfp.TokenTypeElapsedDateTimes:
				return dateStyle
			case nfp.TokenTypeFraction:
				found = fractionStyle
			}
		}
	}
	return found
}
