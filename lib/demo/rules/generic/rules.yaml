# Rule pack "generic". It is a starting point, to be checked against the rules in force.
# Its figures come from no standard. They are placeholders: set each to your own.
params:
  grow_in: 2m # least distance from vegetation to a wire in still air
  blow_in: 1m # the same, to a wire in wind
  overhang: 1m # no vegetation above the wires, or this far to either side of them
  fall_in: 0.5m # least distance from a falling tree to a wire
  ground: 5.5m # least distance from the ground to a wire
  building: 3m # least distance from a building to a wire
  watch: 1m # vegetation this near to breaking grow_in is listed too
  growth: 0.3m/yr # assumed toward the wires, unless more is measured
  site_gap: 3m # points this near each other in plan are one work site
  search: 30m # how far from the wires distances are measured
  ground_types: [ground] # add road, railway and water if the survey has them
  hardware: 0.6m # unclassified points this near a wire or a pole are taken for the line itself
  surveyed_width: 10m # a span needs LiDAR along its centre line, and this far to each side
  surveyed_share: 1 # and along this share of its length
  earlier_survey: '' # a dated dataset that a later one supersedes: gives growth and changes

tables:
  priorities: rules/priorities.csv # the rank, priority and colour of each finding

fields:
  Spans:
    # Off the survey, a span's wires may be unknown too. It is then "not surveyed", and no error.
    can_assess: try(len(Cables) > 0, lidar_coverage(self) = 1)
    all_cables: swing_cables(Environments[].Cables)
    still_cables: filter(Environments, e => e.wind_pressure = 0)[].Cables
    # Without a wind case, blow-in is not assessed.
    blown_cables: |
      let(windy: filter(Environments, e => e.wind_pressure > 0),
        if(len(windy) > 0, swing_cables(windy[].Cables), still_cables))
    sky: make_clear_to_sky_volume(still_cables, $params.overhang, 120m)

    veg_grow_in: get_points("grow-in", still_cables, $params.grow_in, "veg")
    veg_blow_in: get_points("blow-in", blown_cables, $params.blow_in, "veg")
    veg_overhang: categorize_volume(sky, "overhang", "veg")
    veg_fall_in: fall_in_points("fall-in", all_cables, $params.fall_in, "veg")
    veg_watch: get_points("watch", still_cables, $params.grow_in + $params.watch, "veg")
    veg_to_cut: combine_points([veg_watch, veg_blow_in, veg_overhang, veg_fall_in], "site")
    work_sites: |
      if(can_assess, cluster_points(veg_to_cut, $params.site_gap))

    # The same rules on the earlier survey.
    veg_earlier: |
      let(earlier: $params.earlier_survey, combine_points([
        get_points("", still_cables, $params.grow_in + $params.watch, "veg", dataset: earlier),
        get_points("", blown_cables, $params.blow_in, "veg", dataset: earlier),
        categorize_volume(sky, "", "veg", dataset: earlier),
        fall_in_points("", all_cables, $params.fall_in, "veg", dataset: earlier)]))
    changed_sites: |
      if(can_assess && $params.earlier_survey,
        cluster_points(combine_points([veg_earlier, veg_to_cut], "change"), $params.site_gap))

    search_reach: max($params.search, $params.grow_in + $params.watch, $params.blow_in, $params.building)
    veg_near: get_points("near", all_cables, search_reach, "veg")
    ground_gap: |
      first_non_null(
        measure_distance(all_cables, get_points("", all_cables, search_reach, $params.ground_types)),
        measure_distance(all_cables, get_points("", all_cables, 200m, $params.ground_types)))
    is_surveyed: |
      let(along: normalize(pole2.location - pole1.location),
        aside: vec2(along.y, -along.x) * $params.surveyed_width,
        lines: broadcast(side: [-1, 0, 1],
          geo_linestring([pole1.location + aside * side, pole2.location + aside * side])),
        can_assess && all(broadcast(line: lines, lidar_coverage(line) >= $params.surveyed_share))
          && ground_gap != null)

    # Each check gives its margin, which is negative when the rule is broken, and where it lies.
    checks: |
      let(grow: measure_distance(still_cables, veg_near),
        blow: measure_distance(blown_cables, veg_near),
        over: measure_distance(still_cables, veg_overhang),
        fall: measure_fall_in(all_cables, veg_fall_in),
        wall: measure_distance(all_cables, get_points("", all_cables, search_reach, "building")),
        [{rule: "grow-in", margin: grow.distance - $params.grow_in, at: grow.end, cables: still_cables},
         {rule: "blow-in", margin: blow.distance - $params.blow_in, at: blow.end, cables: blown_cables},
         {rule: "overhang", margin: if(over, min(over.horizontal_distance - $params.overhang, 0m)), at: over.end, cables: still_cables},
         {rule: "fall-in", margin: fall.clearance - $params.fall_in, at: first_non_null(fall.foot, fall.top), cables: all_cables},
         {rule: "ground", margin: ground_gap.distance - $params.ground, at: ground_gap.end, cables: all_cables},
         {rule: "building", margin: wall.distance - $params.building, at: wall.end, cables: all_cables}])
    # Of the broken rules, the one of first rank.
    broken: |
      min_by(sort_by(filter(checks, c => c.margin <= 0m), c => c.margin),
        c => lookup($tables.priorities, "id", c.rule, "rank"))
    # Wires that hang where network.defaults puts them are a guess.
    wires_in_doubt: fit_problem != null || any(defaults, name => name != "conductor" && name != "voltage")
    # A point with no class may be a tree or a building, unless it is part of the line itself.
    unclassified: |
      let(wires: broadcast(s: [pole1, pole2][].spans, try(s.Cables, [])),
        poles: broadcast(p: [pole1, pole2], polyline3(vec3(p.x, p.y, -1km), vec3(p.x, p.y, 9km))),
        line: get_points("", [wires, poles], $params.hardware),
        others: exclude_points(get_points("", all_cables, max($params.grow_in, $params.blow_in, $params.building)), line),
        combine_points(filter(partition_points(others, by_point_type: true),
          part => first_non_null(part.point_type, "unclassified") = "unclassified"), "unclassified"))
    finding: |
      if(!can_assess, "not surveyed",
        broken, broken.rule,
        !is_surveyed, "not surveyed",
        wires_in_doubt, "wires in doubt",
        len(unclassified) > 0, "unclassified",
        checks[0].margin <= $params.watch, "watch",
        "clear")
    governing: |
      case(finding, "not surveyed", null, "wires in doubt", null, "unclassified", null,
        "watch", checks[0], first_non_null(broken, min_by(checks, c => c.margin)))
    governing_cable: nearest_cable(governing.cables, governing.at)
    grade: lookup($tables.priorities, "id", finding)

  Sites:
    checks: |
      let(still: spans[].still_cables, blown: spans[].blown_cables, every: spans[].all_cables,
        grow: measure_distance(still, points),
        blow: measure_distance(blown, points),
        over: measure_distance(still, intersect_points(points, combine_points(spans[].veg_overhang))),
        fall: measure_fall_in(every, points),
        [{rule: "grow-in", margin: grow.distance - $params.grow_in, at: grow.end, cables: still},
         {rule: "blow-in", margin: blow.distance - $params.blow_in, at: blow.end, cables: blown},
         {rule: "overhang", margin: if(over, min(over.horizontal_distance - $params.overhang, 0m)), at: over.end, cables: still},
         {rule: "fall-in", margin: fall.clearance - $params.fall_in, at: first_non_null(fall.foot, fall.top), cables: every}])
    broken: |
      min_by(sort_by(filter(checks, c => c.margin <= 0m), c => c.margin),
        c => lookup($tables.priorities, "id", c.rule, "rank"))
    governing: first_non_null(broken, checks[0])
    governing_cable: nearest_cable(governing.cables, governing.at)
    grade: lookup($tables.priorities, "id", first_non_null(broken.rule, "watch"))
    change: site_change(self, $params.earlier_survey)
    growth: if($params.earlier_survey, measure_growth(self, $params.earlier_survey))
    # When its least margin is used up, or the survey's date if it is already.
    breach: |
      if(date, breach_date(self, max(clearance - min(checks[].margin), 0m),
        max(growth.rate, $params.growth)))

reports:
  # A row for each span.
  clearance:
    source: Spans
    columns:
      priority: colored_text(grade.colour, grade.priority)
      rank: grade.rank
      rule: governing.rule
      margin: { formula: governing.margin, dp: 2 }
      weather: governing_cable.environment
      wire: governing_cable.name
      survey: if(is_surveyed, "surveyed", "not surveyed")
      wire_source: wire_source
      measurement: { formula: 'measure_distance(governing_cable, governing.at)', dp: 2 }
      grow_in: if(can_assess, veg_grow_in)
      blow_in: if(can_assess, veg_blow_in)
      overhang: if(can_assess, veg_overhang)
      fall_in: if(can_assess, veg_fall_in)
      unclassified: if(can_assess, unclassified)
      envelope: if(can_assess, make_rectangular_volume(still_cables, $params.grow_in, $params.grow_in))

  # The work list: a row for each tree or thicket. Order it by rank, then margin.
  sites:
    source: Spans[].work_sites
    columns:
      priority: colored_text(grade.colour, grade.priority)
      rank: grade.rank
      rule: grade.id
      margin: { formula: governing.margin, dp: 2 }
      weather: governing_cable.environment
      wire: governing_cable.name
      span: span.id
      station: { formula: station, dp: 1 }
      side: side
      height: { formula: height, dp: 1 }
      area: { formula: area, dp: 1 }
      growth: { formula: growth.rate, unit: m/yr, dp: 2 }
      breach_date: breach
      measurement: { formula: 'measure_distance(governing_cable, governing.at)', dp: 2 }
      points: points

  # What is new and what was cleared since earlier_survey. It is empty without one.
  changes:
    source: Spans[].changed_sites
    columns:
      change: change
      span: span.id
      station: { formula: station, dp: 1 }
      side: side
      growth: { formula: 'if(change != "cleared", growth.rate)', unit: m/yr, dp: 2 }

visibility:
  - { label: grow-in, color: '#ff6a2a', order: 1 }
  - { label: blow-in, color: '#7cc7ff', order: 2 }
  - { label: overhang, color: '#f29ad0', order: 3 }
  - { label: fall-in, color: '#f0e442', order: 4 }
  - { label: site, color: '#ffffff', order: 5 }
  - { label: unclassified, color: '#b9a3ff', order: 6 }
