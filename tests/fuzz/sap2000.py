import tempfile
import tomllib
from pathlib import Path

from sizer.inputs.sap2000 import import_model
from tests.fuzz.mutation import mutated, run
from tests.sap2000.exports import ROOF, adding
from tests.sap2000.test_beams import beam
from tests.sap2000.test_forces import ROWS, delimited

LOAD = "Frame=1   CoordSys=Local   Dir=2   RelDistA=0.2   RelDistB=1   FOverLA=2   FOverLB=3"
BEAM = beam((4, 1, 3), LOAD, space=True, title="FRAME LOADS - DISTRIBUTED")
FULL = ROOF
for title, row in {
    "JOINT COORDINATES": "Joint=4   XorR=2   Y=0   Z=0",
    "JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED": "Joint=4   U3=100",
    "FRAME LOADS - POINT": "Frame=1   LoadPat=LIVE   Dir=Gravity   RelDist=0.5   Force=1",
    "FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL": "Frame=2   Angle=180",
    "FRAME PROPERTY MODIFIERS": "Frame=1   AMod=2",
    "COMBINATION DEFINITIONS": "ComboName=E   ComboType=Envelope   CaseName=Layan   ScaleFactor=2",
    "GROUPS 2 - ASSIGNMENTS": "GroupName=G   ObjectType=Frame   ObjectLabel=2",
    "OVERWRITES - STEEL DESIGN": "Frame=1   XLMinor=0.5   Cb=1",
}.items():
    FULL = adding(title, row, to=FULL)
SAMPLES = (FULL, FULL, BEAM, delimited(ROWS, ";"))


def main(path):
    def read(text):
        path.write_text(text, encoding="utf-8")
        tomllib.loads(import_model(path)[0])

    run(lambda rng: mutated(rng.choice(SAMPLES), rng), read)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder) / "model.s2k")
