package xlsx

import (
	"cmp"
	"path"
	"strings"
)

// relation is a link from one part to another. Its kind is the last word of its type, which the strict and the
// transitional forms of the standard share.
type relation struct{ kind, target string }

// relationsOf returns a part's links by their ids, and each kind's target.
func (b *Book) relationsOf(part string) (byID map[string]relation, byKind map[string]string, err error) {
	byID, byKind = map[string]relation{}, map[string]string{}
	folder, file := path.Split(part)
	err = b.walkPart(b.parts[folder+"_rels/"+file+".rels"], visitor{start: func(name string, a attributes) {
		if name != "Relationship" {
			return
		}
		target := a.get("Target")
		if !strings.HasPrefix(target, "/") {
			target = path.Join(folder, target)
		}
		r := relation{path.Base(a.get("Type")), partName(target)}
		byID[a.get("Id")], byKind[r.kind] = r, r.target
	}})
	return byID, byKind, err
}

func (b *Book) readWorkbook() error {
	_, root, _ := b.relationsOf("") // without them, the workbook may still be in its usual place
	main := cmp.Or(root["officeDocument"], "xl/workbook.xml")
	links, shared, err := b.relationsOf(main)
	if err != nil {
		return err
	}
	seen := map[string]bool{}
	err = b.walkPart(b.parts[main], visitor{start: func(name string, a attributes) {
		switch name {
		case "workbookPr":
			b.from1904 = b.from1904 || a.isTrue("date1904")
		case "calcPr":
			b.neverComputed = a.isTrue("fullCalcOnLoad")
		case "sheet":
			if link := links[a.get("id")]; link.kind == "worksheet" {
				hidden := a.get("state") == "hidden" || a.get("state") == "veryHidden"
				sheet := Sheet{Name: unescape(a.get("name")), Hidden: hidden, part: b.parts[link.target]}
				b.readTables(&sheet, link.target, seen)
				b.Sheets = append(b.Sheets, sheet)
			}
		}
	}})
	if err != nil || b.Sheets == nil {
		return ErrDamaged
	}
	if part := b.parts[cmp.Or(shared["styles"], "xl/styles.xml")]; part != nil {
		if err := b.readStyles(part); err != nil {
			return err
		}
	}
	if part := b.parts[cmp.Or(shared["sharedStrings"], "xl/sharedstrings.xml")]; part != nil {
		return b.readTexts(part)
	}
	return nil
}
