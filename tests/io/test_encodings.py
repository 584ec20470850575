import pytest

import flowlag

NAMES = {
    "cp1251": ["Корпус насоса", "Крышка верхняя", "Вал приводной", "Шестерня"],
    "cp1250": ["Łożysko główne", "Śruba mocująca", "Pokrywa górna żeliwna", "Koło zębate"],
    "cp1252": ["Gehäuse groß", "Tür für Schränke", "Füße weiß", "Rückwand"],
    "gb18030": ["齿轮箱外壳", "传动轴", "上盖板", "固定螺栓的支架"],
    "shift_jis": ["歯車のケース", "駆動シャフト", "上のカバー", "固定ボルト"],
}


def names_in(tmp_path, data, **flags):
    (tmp_path / "jobs.csv").write_bytes(data)
    return flowlag.read(tmp_path / "jobs.csv", **flags).job


def table(names):
    return "job,p1,p2\n" + "".join(f"{name},1,2\n" for name in names)


@pytest.mark.parametrize("encoding", NAMES)
def test_the_encoding_of_an_export_is_found(tmp_path, encoding):
    with pytest.warns(UserWarning, match="is read as"):
        assert names_in(tmp_path, table(NAMES[encoding]).encode(encoding)) == NAMES[encoding]


@pytest.mark.parametrize("encoding", ["cp850", "koi8-r", "utf-16le", "utf-16be"])
def test_a_flag_names_it(tmp_path, encoding):
    names = NAMES["cp1252" if encoding == "cp850" else "cp1251"]
    assert names_in(tmp_path, table(names).encode(encoding), encoding=encoding) == names


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "name", ["é", "€", "😀", "😀\u200bz", "é😀", "a\u07ff\u0800\ud7ff\ue000\U00010000\U0010fffdz"]
)
def test_unicode_needs_no_flag_however_few_its_characters(tmp_path, encoding, name):
    assert names_in(tmp_path, table([name]).encode(encoding)) == [name]


@pytest.mark.parametrize(
    "data",
    [
        b"job,p1,p2\n\x81,1,2\n",
        *(
            f"job,p1,p2\n{rest}".encode("utf-16", "surrogatepass")
            for rest in ("\ud800,1,2", "\udc00,1,2", "a,1,2\ud800", "\0,1,2")
        ),
        "job,p1,p2\na,1,23".encode("utf-16")[:-1],
        "job,p1,p2\na,1,23".encode("utf-16-le"),
    ],
)
def test_what_is_no_text_in_the_encoding_found_is_refused(tmp_path, data):
    with pytest.raises(ValueError, match="encoding="):
        names_in(tmp_path, data)
