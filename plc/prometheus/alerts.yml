groups:
  - name: axisfit
    rules:
      # The counter catches an alarm that rose and cleared between two scrapes.
      - alert: AxisOverloaded
        expr: axisfit_axis_alarm == 1 or increase(axisfit_axis_alarms_raised_total[5m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.controller }}/{{ $labels.axis }} is past a catalogue limit, or was in the last 5 minutes"

      # The warning of a cycling axis comes and goes with its strokes.
      - alert: AxisNearItsLimit
        expr: max_over_time(axisfit_axis_warning[5m]) == 1 unless axisfit_axis_alarm == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.controller }}/{{ $labels.axis }} keeps running near a limit, or unverified"

      - alert: AxisDataNotValid
        expr: axisfit_axis_data_valid == 0 and on (instance, controller) axisfit_controller_up == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.controller }}/{{ $labels.axis }} is not being judged: its data are bad"

      - alert: AxisLifeNearlyUsed
        expr: axisfit_axis_life_used_ratio > 0.9
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.controller }}/{{ $labels.axis }} has used over 90 % of its rated life"

      - alert: ControllerNotWatched
        expr: axisfit_controller_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.controller }} does not answer, or is not running"

      - alert: BridgeDown
        expr: up{job="axisfit"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The bridge at {{ $labels.instance }} does not answer"

      - alert: HistoryNotWritten
        expr: axisfit_history_up == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The bridge at {{ $labels.instance }} cannot write its history"
