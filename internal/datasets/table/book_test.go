package table_test

import (
	"archive/zip"
	"fmt"
	"html"
	"io"
	"strconv"
	"strings"
)

// book is a workbook whose XML a test writes. Style 0 is General, and the formats follow it; a number is a built-in one.
type book struct {
	sheets            []sheet
	formats           []string
	properties, texts string
	// tables are the parts of the last sheet's Tables.
	tables []string
}

type sheet struct{ name, state, xml string }

// rows writes a sheet's data from cells with spaces between them. A cell is _ for none, a number, NUMBER@STYLE, text, or XML with ~ for spaces.
func rows(lines ...string) string {
	var xml strings.Builder
	for i, line := range lines {
		fmt.Fprintf(&xml, `<row r="%d">`, i+1)
		for _, cell := range strings.Fields(line) {
			value, style, _ := strings.Cut(cell, "@")
			switch _, err := strconv.ParseFloat(value, 64); {
			case cell == "_":
				xml.WriteString("<c/>")
			case cell[0] == '<':
				xml.WriteString(strings.ReplaceAll(cell, "~", " "))
			case err == nil:
				fmt.Fprintf(&xml, `<c s="0%s"><v>%s</v></c>`, style, value)
			default:
				fmt.Fprintf(&xml, `<c t="inlineStr"><is><t>%s</t></is></c>`, cell)
			}
		}
		xml.WriteString("</row>")
	}
	return "<sheetData>" + xml.String() + "</sheetData>"
}

func (b book) pack() string {
	var packed strings.Builder
	archive := zip.NewWriter(&packed)
	add := func(name, content string) {
		part, _ := archive.Create(name)
		_, _ = io.WriteString(part, content)
	}
	var entries, links, codes string
	for i, s := range b.sheets {
		entries += fmt.Sprintf(`<sheet name="%s" state="%s" r:id="s%d"/>`, s.name, s.state, i)
		links += fmt.Sprintf(`<Relationship Id="s%d" Type="relationships/worksheet" Target="worksheets/Sheet%[1]d.xml"/>`, i)
		add(fmt.Sprintf("xl/worksheets/sheet%d.xml", i), "<worksheet>"+s.xml+"</worksheet>")
	}
	tableLinks := ""
	for i, xml := range b.tables {
		tableLinks += fmt.Sprintf(`<Relationship Id="t%d" Type="relationships/table" Target="../tables/table%[1]d.xml"/>`, i)
		add(fmt.Sprintf("xl/tables/table%d.xml", i), xml)
	}
	if b.tables != nil {
		add(fmt.Sprintf("xl/worksheets/_rels/sheet%d.xml.rels", len(b.sheets)-1), "<Relationships>"+tableLinks+"</Relationships>")
	}
	styles := `<xf numFmtId="0"/>`
	for i, format := range b.formats {
		id, err := strconv.Atoi(format)
		if err != nil {
			id = 164 + i
			codes += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, id, html.EscapeString(format))
		}
		styles += fmt.Sprintf(`<xf numFmtId="%d"/>`, id)
	}
	add("xl/workbook.xml", "<workbook>"+b.properties+"<sheets>"+entries+"</sheets></workbook>")
	add("xl/_rels/workbook.xml.rels", "<Relationships>"+links+"</Relationships>")
	add("xl/styles.xml", `<styleSheet><numFmts>`+codes+`</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>`+styles+"</cellXfs></styleSheet>")
	add("xl/sharedStrings.xml", "<sst>"+b.texts+"</sst>")
	_ = archive.Close()
	return packed.String()
}

func oneSheet(xml string, formats ...string) book {
	return book{sheets: []sheet{{"Sheet1", "", xml}}, formats: formats}
}
