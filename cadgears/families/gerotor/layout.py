"""Works out every size of a gerotor from its mesh and the user's choices."""

from dataclasses import dataclass
from functools import lru_cache

from cadgears.catalog.processes import Process
from cadgears.families.gerotor.casing import CasingChoices, Pump, plan_pump
from cadgears.families.gerotor.ports import Kidney, plan_inlet
from cadgears.families.gerotor.rotors import Rotors, check_thickness, outer_teeth, outside_diameter
from cadgears.families.gerotor.shaft import ShaftChoices, plan_bore, plan_shaft
from cadgears.geometry.pingear import PinGear


@dataclass(frozen=True)
class PumpChoices:
    """What the user asked for beyond the mesh. With no `casing`, there are only the rotors."""

    thickness: float
    rotor_diameter: float | None
    port_overlap: float | None
    shaft: ShaftChoices
    casing: CasingChoices | None


@dataclass(frozen=True)
class Layout:
    """The rotors, the inlet port that suits them, and the pump round them if there is one."""

    rotors: Rotors
    inlet: Kidney
    pump: Pump | None

    @property
    def backlash(self) -> float:
        """Radians; the outer rotor's free turn with the shaft, or else the inner rotor, held."""
        return self.pump.backlash if self.pump else self.rotors.backlash()


@lru_cache(maxsize=64)
def lay_out(gear: PinGear, process: Process, wanted: PumpChoices) -> Layout:
    """Return the layout, or raise `Unfit`."""
    rim = outer_teeth(gear, process)
    check_thickness(wanted.thickness, process)
    shaft = plan_shaft(gear, process, wanted.shaft) if wanted.casing else None
    bore = shaft.bore if shaft else plan_bore(gear, process, wanted.shaft)
    inlet = plan_inlet(gear, rim, process, wanted.port_overlap)
    diameter = outside_diameter(rim, process, wanted.rotor_diameter)
    rotors = Rotors(
        process=process,
        gear=gear,
        rim=rim,
        bore=bore,
        diameter=diameter,
        thickness=wanted.thickness,
    )
    pump = plan_pump(rotors, shaft, inlet, wanted.casing) if shaft and wanted.casing else None
    return Layout(rotors, inlet, pump)
