"""The pin stage: lobed discs, ring pins, cams and output pins, with no housing.

In an *epi* drive lobed discs orbit inside a fixed ring of pins; in a *hypo* drive wheels of pins
orbit inside a lobed ring. Either kind of orbiting part is called a wheel or a disc here.

The eccentric shaft is a `Crank` in a drive between covers, and a `Camshaft` in a short drive. Start
reading at `stage.Stage`.
"""
