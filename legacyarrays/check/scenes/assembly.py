"""ARB vertex and fragment programs."""

from legacyarrays.check.scenes.pieces import *
from legacyarrays.check.scenes.sheet import Scene, Sheet
from legacyarrays.gl import *


def _load(target: int, text: str) -> None:
    glBindProgramARB(target, target)  # any name will do
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, len(text), text.encode())
    glEnable(target)


@Scene
def assembly_programs(sheet: Sheet) -> None:
    _load(
        GL_VERTEX_PROGRAM_ARB,
        """!!ARBvp1.0
        PARAM matrix[4] = { state.matrix.mvp };
        PARAM tints[3] = { program.env[0..2] };
        ADDRESS at;
        DP4 result.position.x, matrix[0], vertex.position;
        DP4 result.position.y, matrix[1], vertex.position;
        DP4 result.position.z, matrix[2], vertex.position;
        DP4 result.position.w, matrix[3], vertex.position;
        ARL at.x, vertex.normal.z;
        MUL result.color, tints[at.x + 1], vertex.color;
        MOV result.texcoord[0], vertex.texcoord[0];
        END""",
    )
    glProgramEnvParameter4fARB(GL_VERTEX_PROGRAM_ARB, 2, *ORANGE, 1)
    glNormal3f(0, 0, 1.5)
    sheet.swatch("a vertex program with an address register", ORANGE)

    texture([BLUE, (0.4, 1, 0)])
    _load(
        GL_FRAGMENT_PROGRAM_ARB,
        """!!ARBfp1.0
        TEMP texel;
        KIL fragment.texcoord[0];
        TXP texel, fragment.texcoord[0], texture[0], 2D;
        MAD_SAT result.color, texel, fragment.color, program.local[1];
        END""",
    )
    glProgramLocalParameter4fARB(GL_FRAGMENT_PROGRAM_ARB, 1, 0, 0, 0.8, 0)
    glTexCoord4f(3, 2, 1, 4)
    sheet.swatch("both programs", (0.4, 0.6, 0.8))
    glDisable(GL_VERTEX_PROGRAM_ARB)
    sheet.swatch("a fragment program alone", (0.4, 1, 0.8))
    glTexCoord4f(3, 2, -1, 4)
    sheet.swatch("KIL", BLACK)
