import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scoring.text import TextError, decode, decode_with_guess, numbered_rows, parse_number, read_rows

TEXT = "id 1 2\nÉglise 3 4\n"
seeded = settings(derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_line_ends_and_padding(encoding, end):
    data = TEXT.replace("\n", end).encode(encoding)
    assert decode(data) == decode(data + bytes(4096)) == TEXT


@pytest.mark.parametrize(
    ("code_page", "text"),
    [
        ("cp1252", "Müller, São João, créée, ¿qué? 20°C m³/h l’Église – £5"),
        ("cp1252", "Jääskeläinen Þórður"),
        ("cp1250", "Michał Wałęsa, Łódź"),
        ("cp1251", "Иван Петров"),
        ("cp1253", "Αθήνα Κόμβος"),
        ("cp850", "Almería"),
        ("mac_roman", "Müller Straße"),
        ("cp932", "東京 ポンプ場"),
        ("gb18030", "北京 水库"),
    ],
)
def test_code_page_is_guessed_from_a_few_names(code_page, text):
    assert decode_with_guess(text.encode(code_page)) == (text, code_page)


def test_file_joined_from_two_encodings():
    assert decode(TEXT.encode("cp1252") + TEXT.encode("utf-8-sig") + b"\x1a") == TEXT * 2


@pytest.mark.parametrize("data", [b"PK\x03\x04sheet", bytes(range(256))])
def test_binary_is_refused(data):
    with pytest.raises(TextError, match="not a text file"):
        decode(data)


@pytest.mark.parametrize(
    "text", ["-1234.5", " -1234,5 ", "−1.234,5", "-1,234.5", "-1\xa0234,5", "-1'234.5", "-1,2345E+03"]
)
def test_numbers(text):
    assert parse_number(text) == -1234.5


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1_0", "1,2,3", "1 2", "5 m"])
def test_not_numbers(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text)


@pytest.mark.parametrize(
    "text",
    [
        "id;x\nA;1,5\nB;2,5",
        'id,x\n"A","1,5"\nB, "2,5"',
        "id\tx\t\t\n\nA \t1,5\t\t\n\t\t\t\nB\t2,5\t\t\n",
        "sep=|\nid|x\nA|1,5\nB|2,5",
    ],
)
def test_rows(text):
    assert read_rows(text.encode("utf-16")) == [["id", "x"], ["A", "1,5"], ["B", "2,5"]]


def test_decimal_commas_do_not_pass_for_separators():
    assert read_rows("1,5;2,5\n3,5;4,5") == [["1,5", "2,5"], ["3,5", "4,5"]]
    assert read_rows("Pressures, in metres\n1,5;2,5\n3,5;4,5")[1:] == [["1,5", "2,5"], ["3,5", "4,5"]]


def test_rows_know_their_lines():
    assert [line for line, _ in numbered_rows('sep=,\na,b\n\n"two\nlines",c\nd,e')] == [2, 4, 6]


@seeded
@given(
    st.lists(st.lists(st.text('ab é"1.', min_size=1).map("x{}x".format), min_size=3, max_size=3), min_size=1),
    st.sampled_from(",;\t|"),
)
def test_what_a_spreadsheet_writes_comes_back(rows, separator):
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows(rows)
    assert read_rows(file.getvalue().encode("utf-8-sig")) == rows


@seeded
@given(st.binary() | st.text(',;"\n\r\0 a1').map(str.encode))
def test_any_bytes_give_rows_or_a_clear_error(data):
    try:
        assert all(any(row) for row in read_rows(data))
    except TextError as error:
        assert str(error) == "This is not a text file."
