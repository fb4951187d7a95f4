"""Lists the public types, concepts and free functions that have no comment. usage: undocumented.py DOXYGEN_XML_DIR

One comment serves all overloads of a function in a header, and a specialisation needs none.
"""
import sys
from pathlib import Path
from xml.etree import ElementTree

names = {}


def note(element, name):
    place = element.find("location")
    text = "".join(word for part in ["briefdescription", "detaileddescription"] for word in element.find(part).itertext())
    entry = names.setdefault((place.get("file"), name), {"line": place.get("line"), "documented": False})
    entry["documented"] |= bool(text.strip())


for page in Path(sys.argv[1]).glob("*.xml"):
    for compound in ElementTree.parse(page).iter("compounddef"):
        name = compound.findtext("compoundname")
        if compound.get("kind") in ["class", "struct", "concept"] and compound.get("prot", "public") == "public" and "<" not in name:
            note(compound, name)
        if compound.get("kind") in ["namespace", "group"]:
            for member in compound.iter("memberdef"):
                is_guide = member.get("kind") == "function" and member.findtext("name")[0].isupper()
                if member.get("kind") in ["function", "enum", "typedef"] and not is_guide:
                    note(member, member.findtext("name"))

missing = [(file, int(entry["line"]), name) for (file, name), entry in names.items() if not entry["documented"]]
for file, line, name in sorted(missing):
    print(f"include/{file}:{line}: {name} has no /// comment")
print(f"{len(names) - len(missing)} public names are documented, {len(missing)} are not")
sys.exit(1 if missing or not names else 0)
