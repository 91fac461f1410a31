"""URDF and MJCF: a mechanism's links for a robot simulator."""

import math
from collections.abc import Callable, Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from cadgears.export.links import MM_PER_METRE, Link, Linkage, linkage_of, position, rotation
from cadgears.export.product import Product
from cadgears.geometry.numeric import Floats

_SCALE = np.full(3, 1 / MM_PER_METRE)
_NOTE = (
    " Written by cadgears, in m, kg and radians. The masses are those of solid parts, without the"
    " motor. The parts between input and output add their mass to the housing, and their inertia"
    " to the input. "
)
_FASTEST = 1e4
"""Radians a second. URDF demands a limit on speed, and the design has none."""
_UNRATED = 1e6
"""N m; the torque limit, which URDF demands, of a design without a rating."""
_STIFF_GEARING = {"solref": "0.004 1", "solimp": "0.9999 0.9999 0.001"}
"""MuJoCo's constraints are soft; these are the hardest that its default time step allows."""
_SITE_SIZE = 0.001
"""m; the radius at which MuJoCo shows a frame."""


def model_files(
    product: Product, file: str, write: Callable[[str, Linkage], bytes]
) -> Iterator[tuple[str, bytes]]:
    """Yield a model's file and its meshes; nothing, if no torque passes through the design."""
    if found := linkage_of(product):
        yield file, write(product.family, found)
        yield from ((link.mesh_file, link.mesh) for link in found.links if link.mesh)


def urdf(name: str, linkage: Linkage) -> bytes:
    """Return the linkage as a URDF file.

    The output mimics the input. Each frame is a link without mass, on a fixed joint.
    """
    robot = Element("robot", name=name)
    robot.append(ElementTree.Comment(_NOTE))
    # Read by MuJoCo alone, which would otherwise drop the meshes and the fixed links.
    SubElement(SubElement(robot, "mujoco"), "compiler", discardvisual="false", fusestatic="false")
    for link in linkage.links:
        # URDF has no inertia of a joint, so the input gains that of a thin ring without mass.
        ring = linkage.hidden_inertia * np.diag([0.5, 0.5, 1]) * (link.name == "input")
        _urdf_link(SubElement(robot, "link", name=link.name), link, ring)
        _urdf_hinge(robot, link, linkage)
        for frame, pose in link.frames.items():
            SubElement(robot, "link", name=f"{frame}_frame")
            joint = _urdf_joint(robot, f"{frame}_frame", "fixed", link.name)
            turn = np.array([math.pi * pose.flipped, 0, pose.angle])
            SubElement(joint, "origin", xyz=_numbers(position(pose)), rpy=_numbers(turn))
    return _xml_bytes(robot)


def _urdf_link(element: Element, link: Link, extra: Floats) -> None:
    if link.inertial.mass:
        inertial, tensor = SubElement(element, "inertial"), link.inertial.inertia + extra
        SubElement(inertial, "origin", xyz=_numbers(link.inertial.centre), rpy="0 0 0")
        SubElement(inertial, "mass", value=_numbers(link.inertial.mass))
        terms = {
            f"i{'xyz'[i]}{'xyz'[j]}": _numbers(tensor[i, j]) for i in range(3) for j in range(i, 3)
        }
        SubElement(inertial, "inertia", terms)
    if not link.mesh:
        return
    # Only the housing collides: simulators take convex hulls, and those of the links overlap.
    for purpose in ("visual",) if link.hinge else ("visual", "collision"):
        shape = SubElement(element, purpose)
        SubElement(
            SubElement(shape, "geometry"), "mesh", filename=link.mesh_file, scale=_numbers(_SCALE)
        )
        if purpose == "visual":
            material = SubElement(shape, "material", name=link.name)
            SubElement(material, "color", rgba=_numbers(np.array([*link.colour, 1])))


def _urdf_hinge(robot: Element, link: Link, linkage: Linkage) -> None:
    if not (hinge := link.hinge):
        return
    joint = _urdf_joint(
        robot, link.name, "prismatic" if hinge.slide else "continuous", hinge.parent
    )
    SubElement(joint, "origin", xyz=_numbers(hinge.origin), rpy="0 0 0")
    SubElement(joint, "axis", xyz=_numbers(hinge.axis))
    effort, speed = _torque_limit(link, linkage) or _UNRATED, _FASTEST * abs(hinge.rate)
    limit = SubElement(joint, "limit", effort=_numbers(effort), velocity=_numbers(speed))
    if hinge.slide:
        limit.attrib |= {"lower": _numbers(-link.reach), "upper": _numbers(link.reach)}
    if link.name == "input":
        SubElement(joint, "dynamics", damping="0", friction=_numbers(linkage.drag))
    else:
        SubElement(joint, "mimic", joint="input", multiplier=_numbers(hinge.rate), offset="0")


def _urdf_joint(robot: Element, child: str, kind: str, parent: str) -> Element:
    joint = SubElement(robot, "joint", name=child, type=kind)
    SubElement(joint, "parent", link=parent)
    SubElement(joint, "child", link=child)
    return joint


def _torque_limit(link: Link, linkage: Linkage) -> float | None:
    """Return the torque at a link's hinge that loads the output to its limit."""
    output = linkage.links[-1].hinge
    if linkage.torque_limit is None or not link.hinge or not output:
        return None
    return linkage.torque_limit * abs(output.rate / link.hinge.rate)


def mjcf(name: str, linkage: Linkage) -> bytes:
    """Return the linkage as a MuJoCo model.

    An equality gears the output to the input, and a motor drives that. Each frame is a site.
    """
    model = Element("mujoco", model=name)
    model.append(ElementTree.Comment(_NOTE))
    SubElement(model, "compiler", angle="radian")
    assets, bodies = SubElement(model, "asset"), {"": SubElement(model, "worldbody")}
    for link in linkage.links:
        body = SubElement(bodies[link.hinge.parent if link.hinge else ""], "body", name=link.name)
        bodies[link.name] = body
        _mjcf_body(body, link, linkage)
        if link.mesh:
            SubElement(assets, "mesh", name=link.name, file=link.mesh_file, scale=_numbers(_SCALE))
    _, driver, driven = linkage.links
    assert driven.hinge
    gearing = {"polycoef": f"0 {_numbers(driven.hinge.rate)} 0 0 0", **_STIFF_GEARING}
    SubElement(SubElement(model, "equality"), "joint", gearing, joint1="output", joint2="input")
    motor = SubElement(SubElement(model, "actuator"), "motor", name="input", joint="input")
    if limit := _torque_limit(driver, linkage):
        motor.set("ctrlrange", _numbers(np.array([-limit, limit])))
    return _xml_bytes(model)


def _mjcf_body(body: Element, link: Link, linkage: Linkage) -> None:
    if (inertial := link.inertial).mass:
        terms = inertial.inertia[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]]  # xx yy zz xy xz yz
        centre, mass = _numbers(inertial.centre), _numbers(inertial.mass)
        SubElement(body, "inertial", pos=centre, mass=mass, fullinertia=_numbers(terms))
    if hinge := link.hinge:
        body.set("pos", _numbers(hinge.origin))
        kind = "slide" if hinge.slide else "hinge"
        joint = SubElement(body, "joint", name=link.name, type=kind, axis=_numbers(hinge.axis))
        if link.name == "input":
            joint.set("armature", _numbers(linkage.hidden_inertia))
            joint.set("frictionloss", _numbers(linkage.drag))
    if link.mesh:
        colour = _numbers(np.array([*link.colour, 1]))
        geom = SubElement(body, "geom", type="mesh", mesh=link.name, rgba=colour)
        geom.attrib |= {"contype": "0", "conaffinity": "0"} if hinge else {}
    for frame, pose in link.frames.items():
        axes = _numbers(rotation(pose).T[:2].ravel())
        SubElement(
            body,
            "site",
            name=frame,
            pos=_numbers(position(pose)),
            xyaxes=axes,
            size=_numbers(_SITE_SIZE),
        )


def _numbers(values: float | Floats) -> str:
    return " ".join(f"{round(value, 15) + 0.0:.9g}" for value in np.ravel(values).tolist())


def _xml_bytes(root: Element) -> bytes:
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"
