import subprocess

from program import BUILD, EXAMPLE, ROOT


def output(*command, cwd=None):
    done = subprocess.run(command, capture_output=True, text=True, cwd=cwd)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_installed_program_and_library(tmp_path):
    prefix = tmp_path / "prefix"
    output("cmake", "--install", BUILD, "--prefix", prefix)
    assert "674, proved optimal" in output(prefix / "bin" / "flowlag", "solve", EXAMPLE)
    output(
        "cmake",
        "-S",
        ROOT / "examples/cmake",
        "-B",
        tmp_path / "b",
        f"-DCMAKE_PREFIX_PATH={prefix}",
    )
    output("cmake", "--build", tmp_path / "b")
    assert output(tmp_path / "b" / "plan") == "681 is optimal: 3 5 1 2 4\n"
    printed = output(tmp_path / "b" / "book", ROOT / "instances/orders.csv", cwd=tmp_path)
    assert ", proved optimal\n" in printed
    assert printed.endswith("The proof holds\n")
    assert "Valid" in output(
        prefix / "bin" / "flowlag", "check", ROOT / "instances/orders.csv", tmp_path / "plan.xlsx"
    )


def test_a_subdirectory_brings_the_library_alone(tmp_path):
    output(
        "cmake",
        "-S",
        ROOT / "examples/cmake",
        "-B",
        tmp_path,
        f"-DFLOWLAG_SOURCE={ROOT}",
        "-DFLOWLAG_APP=OFF",
        "-G",
        "Unix Makefiles",
    )
    targets = output("cmake", "--build", tmp_path, "--target", "help").split()
    assert [target for target in targets if target.startswith("flowlag")] == ["flowlag"]
