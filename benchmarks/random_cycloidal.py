"""Random keys for cycloidal and compound drives."""

import math

PROCESSES = ("exact", "fdm", "sla", "sls", "cnc", "edm")
MOTORS = ("nema11", "nema14", "nema17", "nema23", "nema34")


def usual_mesh(rng):
    """8 to 60 pins on a circle of 40 to 200 mm, shortened by 0.4 to 0.85, within their limits."""
    pins, radius, lam = rng.randint(8, 60), rng.uniform(20, 100), rng.uniform(0.4, 0.85)
    undercut = radius * math.sqrt(27 * (1 - lam**2) * (pins - 1) / (pins + 1) ** 3)
    limit = min(radius * math.sin(math.pi / pins), undercut)
    return {
        "pins": pins,
        "pin_circle_diameter": round(2 * radius, 1),
        "pin_diameter": round(2 * limit * rng.uniform(0.3, 0.9), 2),
        "eccentricity": round(lam * radius / pins, 3),
        "thickness": round(rng.uniform(4, 15), 1),
        "process": rng.choice(PROCESSES),
    }


def sometimes(rng, chance, **choices):
    return {key: rng.choice(values) for key, values in choices.items() if rng.random() < chance}


def _any_mesh(rng):
    keys = usual_mesh(rng)
    if rng.random() < 0.3:
        pins, radius = rng.choice([3, 4, 5, 6, 7, 80, 120]), rng.choice([8, 15, 30, 70, 160])
        keys |= {
            "pins": pins,
            "pin_circle_diameter": 2 * radius,
            "eccentricity": round(rng.choice([0.1, 0.5, 0.95, 1.0]) * radius / pins + 0.005, 2),
            "pin_diameter": round(rng.choice([0.2, 0.6, 0.99]) * 6.2 * radius / pins + 0.1, 2),
            "thickness": rng.choice([1, 3, 8, 40]),
        }
    return keys | sometimes(rng, 0.3, clearance_kind=["shift", "both"])


def _making(rng):
    return sometimes(
        rng,
        0.06,
        clearance=[0, 0.02, 0.3],
        hole_allowance=[0, 0.6],
        wall=[0.5, 1, 4],
        seat_allowance=[-0.03, 0, 0.4],
        press_allowance=[-0.03, 0.3],
        chamfer=[0, 0.6],
        mesh_tolerance=[0.003, 0.2],
    )


def _gearbox(rng):
    keys = sometimes(rng, 0.35, motor=MOTORS) or sometimes(rng, 0.3, through_bore=[3, 8, 15, 30])
    keys |= sometimes(rng, 0.2, fastening=["insert", "nut", "tapped"])
    screws = ["m2", "m3", "m5", "m8"]
    keys |= _making(rng)
    return keys | sometimes(
        rng,
        0.05,
        screw=screws,
        flange_screw=screws,
        input_bearing=["608", "6801", "MR105"],
        main_bearing=["6706", "6808", "6005"],
    )


def cycloidal(rng):
    keys = _any_mesh(rng) | _gearbox(rng)
    keys |= sometimes(
        rng, 0.4, profile=["hypo"], discs=[1, 3], pin_style=["integral", "roller"], output=["ring"]
    )
    keys |= sometimes(rng, 0.2, tooth_difference=[2], active_steps=[1, 2, 4, 7])
    if keys.get("tooth_difference"):
        keys["eccentricity"] *= 2
    return keys | sometimes(
        rng,
        0.08,
        output_pins=[3, 5, 7, 12],
        output_pin_diameter=[2, 4.2, 10],
        disc_bearing=["6802", "HK1512", "6906"],
        extra_angle=[3, 20],
    )


def usual_flat(rng):
    return usual_mesh(rng) | {"enclosure": "flat"}


def flat(rng):
    keys = cycloidal(rng) | {"enclosure": "flat"}
    keys |= sometimes(rng, 0.6, output_pin_style=["dowel", "sleeve", "screw", "roller", "integral"])
    if rng.random() < 0.1:
        keys |= {"pin_style": "screw", "pin_diameter": rng.choice([2, 3, 4, 5])}
    if rng.random() < 0.1:
        keys["duty"] = {"material": rng.choice(["al6061", "pom", "bronze", "petg"])}
    return keys | sometimes(
        rng, 0.04, main_bearing=["60x76x8", "RA5008"], disc_bearing=["K20x24x10"]
    )


def usual_cantilever(rng):
    return usual_mesh(rng) | {"enclosure": "cantilever"}


def cantilever(rng):
    keys = flat(rng) | {"enclosure": "cantilever"}
    if keys.get("output") == "ring" and rng.random() < 0.8:
        keys.pop("motor", None)
    return keys | sometimes(rng, 0.15, main_bearing=["CRBT305A", "RU42", "RU66", "45x58x7"])


def compound(rng):
    keys = _any_mesh(rng) | _gearbox(rng) | sometimes(rng, 0.5, pin_style=["integral", "roller"])
    if keys.get("pin_style") == "roller":
        keys["pin_diameter"] = max(1, round(keys["pin_diameter"]))  # often a stock bearing's
        keys |= sometimes(rng, 0.2, roller_axle_diameter=[2, 3, 4.5])
    counts = [max(3, keys["pins"] + step) for step in (-4, -2, 0, 1, 3)]
    return keys | sometimes(
        rng,
        0.3,
        output_pins=counts,
        output_pin_diameter=[keys["pin_diameter"] * 0.8 + 0.02],
        output_circle_diameter=[keys["pin_circle_diameter"] * f for f in (0.8, 1.15)],
    )
