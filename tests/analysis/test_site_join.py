import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.analysis.site_join import read_site_table, with_sites
from core.reading import Dataset
from core.series import Series


def joined(labels, sites, **attributes):
    series = tuple(Series(label, np.arange(3.0)) for label in labels)
    sites = pd.DataFrame(sites) if isinstance(sites, dict) else sites
    found = with_sites(Dataset(series, pd.DataFrame(attributes, range(len(labels)))), sites)
    values = {name: [None if pd.isna(v) else v for v in column] for name, column in found.attributes.items()}
    return values, [message.text for message in found.warnings]


def test_names_are_found_in_any_column_and_order():
    sites = {"height": [3.5, 1.0, 2.0], "habitat": ["bog", "bog", "wood"], "place": ["C", "A", "B"]}
    assert joined("ABC", sites) == ({"height": [1.0, 2.0, 3.5], "habitat": ["bog", "wood", "bog"]}, [])


def test_case_spacing_and_leading_zeros_do_not_matter_unless_they_tell_sites_apart():
    sites = {"name": ["plot  1", "7", "1.5", "KOLA"], "x": [1, 2, 3, 4]}
    assert joined(["Plot 01", "007", "1.05", "Kola", "kola"], sites)[0] == {"x": [1, 2, None, None, None]}


def test_unmatched_names_are_listed_on_both_sides():
    values, warnings = joined(["Kola", "Kilpisjärvi"], {"site": ["Kola", "Kilpisjarvi", "Oslo"], "x": [1, 2, 3]})
    assert values == {"x": [1, None]}
    assert warnings == [
        'Not in the table of sites, and so without its attributes: Kilpisjärvi (perhaps "Kilpisjarvi").',
        "In the table of sites, but not in the data: Kilpisjarvi, Oslo.",
    ]


def test_a_part_of_the_label_is_a_name_too():
    labels, parts = ["A vole", "A shrew", "B vole"], {"site": ["A", "A", "B"], "species": ["vole", "shrew", "vole"]}
    assert joined(labels, {"name": ["B", "A"], "x": [2, 1]}, **parts)[0]["x"] == [1, 1, 2]
    both = {"Site": ["A", "B", "A"], "Species": ["shrew", "vole", "vole"], "x": [2, 3, 1]}
    assert joined(labels, both, **parts) == (parts | {"x": [1, 2, 3]}, [])


def test_a_row_number_is_not_taken_for_the_numbered_sites():
    sites = {"row": [1, 2, 3], "plot": [3, 1, 2], "x": [30, 10, 20]}
    assert joined("123", sites, plot=[1, 2, 3])[0]["x"] == [10, 20, 30]
    with pytest.raises(InputError, match="row and plot"):
        joined("123", sites)


def test_rows_that_disagree_give_no_value():
    values, warnings = joined("AB", {"site": [*"AABB"], "x": [1, 1, 2, 2], "y": [5, 5, 6, 7]})
    assert values == {"x": [1, 2], "y": [5, None]}
    assert "more than once in the table of sites: B." in warnings[0]


def test_the_data_keep_their_own_columns():
    values, _ = joined("AB", {"site": [*"AB"], "x": [1, 2], "y": [5, 6]}, x=[1.0, 2.0], y=[7, 8])
    assert values == {"x": [1, 2], "y": [7, 8], "y (site table)": [5, 6]}


@pytest.mark.parametrize(
    ("sites", "reason"), [({"site": ["A"]}, "at least one more"), ({"a": ["P"], "b": [1]}, 'such as "A"')]
)
def test_a_table_that_says_nothing_of_these_sites_is_refused(sites, reason):
    with pytest.raises(InputError, match=reason):
        joined("AB", sites)


def read_and_joined(**columns):
    labels = [f"site {k}" for k in range(8)]
    text = pd.DataFrame({"site": labels, **columns}).to_csv(index=False)
    return joined(labels, read_site_table(text.encode()))


def test_a_unit_or_a_code_among_numbers_is_named_and_leaves_them_numbers():
    values, warnings = read_and_joined(height=[10, "150m", 30, 45, -999, 60, 75, 80], plot=[1, 1, 2, 2, 3, 3, 3, "3a"])
    assert values == {"height": [10, None, 30, 45, None, 60, 75, 80], "plot": [*"1122333", "3a"]}
    assert len(warnings) == 1
    assert '"150m" for site 1, "-999" for site 4' in warnings[0]


def test_one_group_is_not_two_for_its_spelling():
    habitats = ["Forest ", "forest", "forest", "forrest", "open  bog", "Open bog", "Open bog", "forest"]
    values, warnings = read_and_joined(habitat=habitats, genotype=["AA", "Aa"] * 4)
    assert values["habitat"] == ["forest"] * 3 + ["forrest"] + ["Open bog"] * 3 + ["forest"]
    assert values["genotype"] == ["AA", "Aa"] * 4
    assert '"Forest" is taken as "forest"' in warnings[0]
    assert '"forrest" is a group of one (perhaps "forest")' in warnings[0]
