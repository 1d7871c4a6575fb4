# Rule pack "california-prc": Public Resources Code 4292 and 4293, and 14 CCR 1254. It is a starting
# point, to be checked against the rules in force. It knows nothing of where and when they apply,
# of their exemptions, or of General Order 95. Every span needs a voltage.
params:
  firebreak_radius: 10ft # 14 CCR 1254: level, from the outside of the pole
  firebreak_height: 8ft # 14 CCR 1254(b): foliage is removed up to this height
  # The rest are not in the law. They are placeholders: set each to your own.
  pole_radius: 1ft # from a pole's position to its outside; for a tower, to its furthest leg
  growth: 1ft/yr # assumed toward the wires, unless more is measured
  site_gap: 10ft # points this near each other in plan are one work site
  search: 100ft # how far from the wires distances are measured
  hardware: 2ft # unclassified points this near a wire or a pole are taken for the line itself
  surveyed_width: 30ft # a span needs LiDAR along its centre line, and this far to each side
  surveyed_share: 1 # and along this share of its length
  earlier_survey: '' # a dated dataset that a later one supersedes: gives growth

tables:
  clearances: rules/clearances.csv # PRC 4293, by voltage
  priorities: rules/priorities.csv # the rank, priority and colour of each finding: your own

fields:
  Spans:
    # Off the survey, a span's wires may be unknown too. It is then "not surveyed", and no error.
    can_assess: try(len(Cables) > 0, lidar_coverage(self) = 1)
    all_cables: swing_cables(Environments[].Cables)
    # A span with no voltage is an error here, and not exempt.
    is_covered: '!(voltage < min($tables.clearances[].from_voltage))'
    required: if(is_covered, lookup($tables.clearances, "from_voltage", voltage, "clearance", "from"))

    veg_encroaching: if(is_covered, get_points("encroaching", all_cables, required, "veg"))
    # PRC 4293 also covers dead, rotten and leaning trees that may fall on the line. LiDAR shows
    # which trees could reach it, but not their health: someone must look at them.
    veg_fall_in: if(is_covered, fall_in_points("fall-in", all_cables, 0m, "veg"))
    work_sites: |
      if(can_assess, cluster_points(combine_points([veg_encroaching, veg_fall_in], "site"), $params.site_gap))

    is_surveyed: |
      let(along: normalize(pole2.location - pole1.location),
        aside: vec2(along.y, -along.x) * $params.surveyed_width,
        lines: broadcast(side: [-1, 0, 1],
          geo_linestring([pole1.location + aside * side, pole2.location + aside * side])),
        can_assess && all(broadcast(line: lines, lidar_coverage(line) >= $params.surveyed_share)))
    # Wires that hang where network.defaults puts them are a guess.
    wires_in_doubt: fit_problem != null || any(defaults, name => name != "conductor" && name != "voltage")
    # A point with no class may be a tree, unless it is part of the line itself.
    unclassified: |
      let(wires: broadcast(s: [pole1, pole2][].spans, try(s.Cables, [])),
        poles: broadcast(p: [pole1, pole2], polyline3(vec3(p.x, p.y, -1km), vec3(p.x, p.y, 9km))),
        line: get_points("", [wires, poles], $params.hardware),
        others: exclude_points(get_points("", all_cables, required), line),
        combine_points(filter(partition_points(others, by_point_type: true),
          part => first_non_null(part.point_type, "unclassified") = "unclassified"), "unclassified"))
    finding: |
      if(!is_covered, "under 2.4 kV",
        !can_assess, "not surveyed",
        len(veg_encroaching) > 0, "encroaching",
        len(veg_fall_in) > 0, "could fall in",
        !is_surveyed, "not surveyed",
        wires_in_doubt, "wires in doubt",
        len(unclassified) > 0, "unclassified",
        "clear")
    # Where LiDAR, wires or classes are in doubt, only a breach is worth measuring.
    veg_gap: |
      if(finding = "encroaching" || (is_covered && is_surveyed && !wires_in_doubt && finding != "unclassified"),
        measure_distance(all_cables, get_points("near", all_cables, $params.search, "veg")))
    governing_cable: if(veg_gap, nearest_cable(all_cables, veg_gap.end))
    grade: lookup($tables.priorities, "id", finding)

  Poles:
    # The law asks for a firebreak at dead ends, corners and junctions, and at poles with a switch,
    # fuse, transformer or arrester. Put your own test here, such as a column of the pole file.
    needs_firebreak: true
    firebreak_reach: $params.firebreak_radius + $params.pole_radius
    # The axis runs on past the pole's foot both ways, so that the cylinder holds on a slope.
    veg_firebreak: |
      let(foot: vec3(x, y, first_non_null(ground_z, origin().z)), up: vec3(0m, 0m, 5km),
        cylinder: get_points("firebreak", polyline3(foot - up, foot + up), firebreak_reach, "veg"),
        if(needs_firebreak, points_by_height(cylinder, to: $params.firebreak_height)))
    is_surveyed: |
      lidar_coverage(make_outline(location, buffer: firebreak_reach)) = 1
    finding: |
      if(!needs_firebreak, "exempt",
        len(veg_firebreak) > 0, "firebreak",
        !is_surveyed, "not surveyed",
        "clear")
    grade: lookup($tables.priorities, "id", finding)

  Sites:
    # Against each span's own clearance, as spans of two voltages may share a tree.
    governing: |
      min_by(broadcast(s: spans, let(gap: measure_distance(s.all_cables, points),
        {margin: gap.distance - s.required, gap: gap, cables: s.all_cables})), c => c.margin)
    governing_cable: nearest_cable(governing.cables, governing.gap.end)
    grade: lookup($tables.priorities, "id", if(governing.margin <= 0m, "encroaching", "could fall in"))
    growth: if($params.earlier_survey, measure_growth(self, $params.earlier_survey))
    breach: if(date, breach_date(self, clearance - governing.margin, max(growth.rate, $params.growth)))

reports:
  # PRC 4293: a row for each span.
  clearance:
    source: Spans
    columns:
      priority: colored_text(grade.colour, grade.priority)
      rank: grade.rank
      finding: finding
      required: { formula: required, unit: ft, dp: 1 }
      margin: { formula: veg_gap.distance - required, unit: ft, dp: 1 }
      weather: governing_cable.environment
      wire: governing_cable.name
      survey: if(is_surveyed, "surveyed", "not surveyed")
      wire_source: wire_source
      measurement: veg_gap
      encroaching: if(can_assess, veg_encroaching)
      fall_in: if(can_assess, veg_fall_in)
      unclassified: if(can_assess && is_covered, unclassified)

  # The work list: a row for each tree or thicket. Order it by rank, then margin.
  sites:
    source: Spans[].work_sites
    columns:
      priority: colored_text(grade.colour, grade.priority)
      rank: grade.rank
      finding: grade.id
      margin: { formula: governing.margin, unit: ft, dp: 1 }
      weather: governing_cable.environment
      wire: governing_cable.name
      span: span.id
      station: { formula: station, unit: ft, dp: 0 }
      side: side
      height: { formula: height, unit: ft, dp: 0 }
      growth: { formula: growth.rate, unit: ft/yr, dp: 1 }
      breach_date: breach
      points: points

  # PRC 4292: a row for each pole. LiDAR cannot see litter, short grass or dead limbs.
  firebreaks:
    source: Poles
    columns:
      priority: colored_text(grade.colour, grade.priority)
      rank: grade.rank
      finding: finding
      vegetation: veg_firebreak

visibility:
  - { label: encroaching, color: '#ff6a2a', order: 1 }
  - { label: firebreak, color: '#7cc7ff', order: 2 }
  - { label: fall-in, color: '#f0e442', order: 3 }
  - { label: site, color: '#ffffff', order: 4 }
  - { label: unclassified, color: '#b9a3ff', order: 5 }
