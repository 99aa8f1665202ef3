"""The rules that take one model through the five tools."""

import shlex

FOLDER = f"{OUT}/{{name}}"
STAGES = Path(workflow.basedir) / "stages.sh"


def model(wildcards):
    return SWEEP.models[wildcards.name]


def folder(wildcards):
    return f"{OUT}/{wildcards.name}"


def max_wall(wildcards, resources):
    """Stops ldi-evolve with a checkpoint shortly before the job's time limit."""
    limit_min = resources.get("runtime") or 0
    minutes = resources.get("max_wall_min") or limit_min - min(limit_min / 4, 5)
    return [f"--max-wall={60 * minutes:.0f}s"] if minutes else []


wildcard_constraints:
    name="[^/]+",


# Snakemake deletes a job's outputs before it runs the job, so neither init.nc nor the run folder is
# one. This marker's name follows the settings, so that a change is seen even without .snakemake/.
rule init:
    input:
        lambda wildcards: model(wildcards).files(),
    output:
        f"{FOLDER}/.prepared-{{fingerprint}}",
    log:
        f"{FOLDER}/logs/init-{{fingerprint}}.log",
    params:
        folder=folder,
        model=lambda wildcards: model(wildcards).arguments(),
        fault=lambda wildcards: shlex.quote(model(wildcards).fault()),
    shell:
        """
        source {STAGES:q} && log_to {log:q}
        rm -f {params.folder:q}/.prepared-*
        [[ -z {params.fault} ]] || refuse {params.fault}
        prepare_model replace {params.folder:q} {params.model:q}
        ldi-init {params.model:q} --print-config >{params.folder:q}/resolved.toml 2>/dev/null
        touch {output:q}
        """


rule evolve:
    input:
        lambda wildcards: SWEEP.stage_outputs(wildcards.name)["init"],
    output:
        f"{FOLDER}/evolved.json",
    log:
        f"{FOLDER}/logs/evolve.log",
    params:
        folder=folder,
        model=lambda wildcards: model(wildcards).arguments(),
        max_wall=max_wall,
    threads: SWEEP.threads
    # A cluster job reads this file too, and would try again within its own, expiring allocation.
    retries: SWEEP.retries if workflow.is_main_process else 0
    shell:
        """
        source {STAGES:q} && log_to {log:q}
        evolve_model {params.folder:q} {params.model:q} -- --threads {threads} {params.max_wall}
        cp {params.folder:q}/run/summary.json {output:q}
        """


rule analyze:
    input:
        rules.evolve.output,
    output:
        f"{FOLDER}/stats/summary.json",
    log:
        f"{FOLDER}/logs/analyze.log",
    params:
        folder=folder,
        options=lambda wildcards: SWEEP.analyze,
    shell:
        """
        source {STAGES:q} && log_to {log:q}
        ldi-analyze {params.folder:q}/run -o {params.folder:q}/stats {params.options:q}
        """


# Its output is empty, or says why ldi-observe refused the wind.
rule observe:
    input:
        rules.analyze.output,
    output:
        f"{FOLDER}/observed.txt",
    log:
        f"{FOLDER}/logs/observe.log",
    params:
        folder=folder,
        options=lambda wildcards: [*(SWEEP.observe or []), "--", *SWEEP.analyze],
    threads: SWEEP.threads
    shell:
        """
        source {STAGES:q} && log_to {log:q}
        if observe_run {params.folder:q}/run {params.folder:q}/observables {params.options:q}; then
            touch {output:q}
        else
            status=$?
            cp {log:q} {output:q}
            go_on_without_observables $status {params.folder:q}/observables
        fi
        """


rule plot:
    input:
        statistics=rules.analyze.output,
        observed=[] if SWEEP.observe is None else rules.observe.output,
    output:
        directory(f"{FOLDER}/figures"),
    params:
        folder=folder,
        figures=lambda wildcards: SWEEP.figures,
        format=SWEEP.format,
    shell:
        """
        plot=(ldi-plot --run {params.folder:q}/run --stats {params.folder:q}/stats)
        for refusal in {input.observed:q}; do
            [[ -s $refusal ]] || plot+=(--obs {params.folder:q}/observables)
        done
        for figure in {params.figures:q}; do
            "${{plot[@]}}" "$figure" -o {output:q} --format {params.format:q}
        done
        """
