import itertools
import sys
import time
from functools import partial
from unittest.mock import Mock

import numpy as np
import pytest
from helpers import EXAMPLES, SHORT, eventually, exact, exact_draws, latest_run, posterior

import gradlab
from gradlab import clock, posting
from gradlab.run import Run


def too_wide(target, rng, iterations):
    mean, _ = posterior(target)
    return mean + 1.5 * (exact_draws(target, rng, iterations) - mean)


@pytest.fixture(scope="module")
def result(motorcycle):
    divergent = np.zeros((3, 500), dtype=bool)
    divergent[1, 7] = True
    v = exact_draws(motorcycle, np.random.default_rng(1), 3, 500)
    ready = gradlab.Draws(x=motorcycle.x(v), seconds=[1, 2, 3], gradients=5000, divergent=divergent)
    samplers = {"in_place": exact, "too wide": too_wide, "ready (1)": ready, "ours": {"name": "nuts", "target": 0.9}}
    return gradlab.race(motorcycle, samplers, **SHORT)


def test_right_draws_agree_and_wrong_ones_do_not(result):
    assert result.agrees == {"in_place": True, "too wide": False, "ready (1)": True, "ours": True}
    assert list(result.warnings) == ["too wide"]


def test_costs_are_counted_or_given_and_never_made_up(result):
    gradients = {label: (figures["work"] or {}).get("gradients") for label, figures in result.samplers.items()}
    assert (gradients["in_place"], gradients["ready (1)"], gradients["too wide"]) == (500, 5000, None)
    assert result.samplers["ready (1)"]["seconds"] == pytest.approx(2)
    assert result.ranking("gradients").rows[0]["label"] == "in_place"
    with pytest.raises(gradlab.Error, match="per: .*gradients"):
        result.ranking("gradient")


def test_the_ranking_comes_in_every_form(result, tmp_path):
    ranking = result.ranking("gradients")
    table = ranking.to_pandas()
    assert list(table.index) == [row["label"] for row in ranking.rows]
    assert table.loc["in_place", "score"] == ranking.rows[0]["score"]["value"]
    lines = str(ranking).splitlines()
    assert lines[1].startswith("in_place ") and len({len(line) for line in lines[:5]}) == 1
    assert ranking.verdict in " ".join(lines)
    assert ranking._repr_html_().count("<tr>") == 5 == result._repr_html_().count("<tr>")
    for name, text in ("a.csv", ranking.to_csv()), ("a.md", ranking.to_markdown()), ("a.tex", ranking.to_latex()):
        ranking.save(tmp_path / name)
        assert (tmp_path / name).read_text() == text
    assert r"in\_place" in ranking.to_latex()


def test_figures_show_and_save(result, tmp_path):
    figure = result.figure("acf")
    assert "<svg" in figure._repr_svg_()
    for name, start in ("a.pdf", b"%PDF"), ("a.PNG", b"\x89PNG"), ("a.svg", b"<"):
        figure.save(tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    with pytest.raises(ValueError, match=r"\.svg, \.pdf or \.png"):
        figure.save(tmp_path / "a.jpg")
    with pytest.raises(gradlab.Error):
        result.figure("no such plot")


def test_draws_go_to_arviz_with_their_divergences(result, motorcycle):
    data = result.to_arviz("ready (1)")
    assert data.posterior["x"].shape == (3, 500, motorcycle.n)
    assert np.argwhere(data.sample_stats["diverging"].values).tolist() == [[1, 7]]
    assert result.to_arviz("ours").sample_stats["tree_depth"].shape == (2, 400)
    assert "sample_stats" not in result.to_arviz("in_place")
    np.testing.assert_allclose(result.draws("ours").mean((0, 1)), result.samplers["ours"]["mean"], atol=1e-4)


def test_a_stored_run_opens_by_its_link(result):
    assert gradlab.result(f"http://127.0.0.1:1/runs/{result.id}?per=gradients").json == result.json


def test_each_chain_has_its_seed_and_keeps_what_it_yielded(motorcycle, monkeypatch):
    monkeypatch.setattr(posting, "MAX_BODY_BYTES", 8 * motorcycle.dim * 70)
    chains = {}

    def recorded(target, rng):
        chain = chains.setdefault(id(rng), [])
        for v in exact(target, rng):
            chain.append(v.copy())
            yield v

    first = gradlab.race(motorcycle, [recorded], **SHORT).draws("recorded")
    np.testing.assert_allclose(first, motorcycle.x(list(chains.values()))[:, 100:], atol=1e-9)
    again, other = (gradlab.race(motorcycle, {"recorded": exact}, seed=seed, **SHORT).draws() for seed in (1, 2))
    np.testing.assert_allclose(first, again, atol=1e-9)
    assert not np.allclose(first, other) and not np.allclose(first[0], first[1])


def test_pieces_of_any_size_with_their_own_costs(motorcycle):
    def blocks(target, rng):
        while True:
            yield gradlab.Draws(v=exact_draws(target, rng, 99).astype("float32"), seconds=0.5, gradients=np.int32(9))
            yield list(exact_draws(target, rng))

    def short(target, rng):
        return itertools.islice(exact(target, rng), 150)

    big = gradlab.Draws(x=motorcycle.x(exact_draws(motorcycle, np.random.default_rng(1), 2500)))  # over a request
    samplers = [blocks, partial(short), gradlab.Entry(short, chains=1, burn_in=0), gradlab.Entry(big, burn_in=500)]
    figures = gradlab.race(motorcycle, samplers, **SHORT).samplers
    assert [(label, each["draws"]) for label, each in figures.items()] == [
        ("blocks", 400),
        ("short", 50),
        ("short-2", 150),
        ("Draws", 2000),
    ]
    assert (figures["blocks"]["seconds"], figures["blocks"]["work"]["gradients"]) == (2.5, 45)
    assert figures["Draws"]["seconds"] is None
    with pytest.warns(UserWarning, match="gave 600 iterations, and the race takes the first 500"):
        gradlab.race(motorcycle, [lambda target, rng: exact_draws(target, rng, 600)], **SHORT)


def test_a_script_races_compiled_and_under_numpy(motorcycle):
    path = EXAMPLES / "samplers/mgrad.py"
    assert gradlab.Sampler.from_file(path, motorcycle.model).sample(3, delta=1).shape == (3, motorcycle.dim)
    result = gradlab.race(motorcycle, [path, gradlab.Script(path, delta=300)], **SHORT | {"draws": 2500})
    assert result.agrees == {"mgrad": True, "mgrad-2": True}
    assert result.samplers["mgrad-2"]["work"]["gradients"] == 2601


def test_numpyro_reports_as_many_steps_as_the_counter(motorcycle):
    import jax
    from numpyro.infer import MCMC, NUTS

    counts = []

    def nuts(target, rng):
        log_density, before = target.jax(count=True), target.evaluations
        mcmc = MCMC(NUTS(potential_fn=lambda v: -log_density(v)), num_warmup=0, num_samples=20, progress_bar=False)
        mcmc.run(jax.random.key(1), init_params=posterior(target)[0].astype("float32"), extra_fields=["num_steps"])
        counts.extend([target.evaluations - before, int(mcmc.get_extra_fields()["num_steps"].sum()) + 1])
        return gradlab.Draws(v=mcmc.get_samples(), divergent=mcmc.get_extra_fields()["diverging"])

    result = gradlab.race(motorcycle, [gradlab.Entry(nuts, chains=1, burn_in=0)], **SHORT)
    assert counts[0] == counts[1] == result.samplers["nuts"]["work"]["gradients"]


def failing_at(count, last):
    def mine(target, rng):
        yield from itertools.islice(exact(target, rng), count)
        yield last(target)
        yield from exact(target, rng)

    return gradlab.Entry(mine, chains=1, burn_in=0, draws=100_000)


def what_came(target):
    return gradlab.result(latest_run(target.server)).samplers["mine"]


@pytest.mark.parametrize("raised", [ZeroDivisionError("oops"), KeyboardInterrupt()])
def test_an_exception_is_raised_as_it_is_and_leaves_what_came(motorcycle, raised):
    def fail(target):
        raise raised

    with pytest.raises(type(raised)) as caught:
        gradlab.race(motorcycle, [failing_at(321, fail), "mgrad"], pace=10, **SHORT)
    assert caught.value is raised
    figures = what_came(motorcycle)
    assert (figures["draws"], figures["work"]["gradients"]) == (321, 321)
    assert ("ZeroDivisionError: oops" in str(figures)) == isinstance(raised, Exception)


@pytest.mark.parametrize(
    ("last", "kind", "words"),
    [
        (lambda target: np.full(target.dim, np.nan), gradlab.Error, "draw 322 of chain 1 has NaN"),
        (lambda target: np.zeros(1), gradlab.Error, "each draw has 1 number"),
        (lambda target: (np.zeros(target.dim), True), TypeError, "mine gave a tuple"),
        (lambda target: None, TypeError, "mine gave a NoneType"),
    ],
)
def test_a_bad_draw_is_refused_and_loses_none_before_it(motorcycle, last, kind, words):
    with pytest.raises(kind, match=words):
        gradlab.race(motorcycle, [failing_at(321, last)], **SHORT)
    assert what_came(motorcycle)["draws"] == 321


def test_a_refusal_does_not_wait_for_the_next_chain(motorcycle):
    mine = Mock(return_value=np.full((500, motorcycle.dim), np.inf))
    with pytest.raises(gradlab.Error, match="draw 1 of chain 1"):
        gradlab.race(motorcycle, {"mine": mine}, **SHORT)
    assert mine.call_count == 1


def test_lost_answers_and_lost_batches_are_made_good(motorcycle, monkeypatch):
    whole = gradlab.race(motorcycle, [exact], **SHORT).draws()
    monkeypatch.setattr(posting, "MAX_BODY_BYTES", 8 * motorcycle.dim * 50)
    post, calls, last_batches = posting.Poster._post, itertools.count(), itertools.count()

    def unreliable(poster, batch):
        call = next(calls)
        # As if the server had restarted, and forgotten these.
        if call not in (2, 3, 4) and not (batch.end == 500 and len(batch.rows) and next(last_batches) == 0):
            post(poster, batch)
        if call in (0, 9):
            raise gradlab.errors.NoAnswer("the answer was lost")

    monkeypatch.setattr(posting.Poster, "_post", unreliable)
    np.testing.assert_allclose(gradlab.race(motorcycle, [exact], **SHORT).draws(), whole, atol=1e-9)


def test_a_silent_sampler_sends_heartbeats_and_its_waiting_is_not_timed(motorcycle, monkeypatch):
    monkeypatch.setattr(posting, "HEARTBEAT_SECONDS", 0.1)
    post, answered = posting.Poster._post, []
    monkeypatch.setattr(posting.Poster, "_post", lambda poster, batch: answered.append(post(poster, batch)))

    def sleepy(target, rng, iterations):
        assert clock.blas_threads()[0]() == 1
        time.sleep(0.5)
        eventually(lambda: answered)
        return exact_draws(target, rng, iterations)

    threads = clock.blas_threads()[0]()
    assert 0 < gradlab.race(motorcycle, [sleepy], **SHORT | {"chains": 1}).samplers["sleepy"]["seconds"] < 0.4
    assert clock.blas_threads()[0]() == threads


def test_a_stop_from_the_dashboard_gives_the_result_so_far(motorcycle):
    def stop(target):
        run = Run(target.server, latest_run(target.server))
        eventually(lambda: run.describe()["iterations"] > 0)
        run.request("POST", "/stop")
        return np.zeros(target.dim)

    result = gradlab.race(motorcycle, [failing_at(30_000, stop)], **SHORT)
    assert 0 < result.samplers["mine"]["draws"] <= 30_000
    assert "it has the draws that came before the run was stopped" in result.samplers["mine"]["notes"]
    assert result.samplers["mine"]["agrees_message"]


def test_the_link_is_printed_or_shown(motorcycle, capsys, monkeypatch):
    short = SHORT | {"show": True}
    assert gradlab.race(motorcycle, ["pcn"], **short).url in capsys.readouterr().err

    notebook = Mock()
    monkeypatch.setitem(sys.modules, "IPython", notebook)
    url = gradlab.race(motorcycle, ["pcn"], **short).url
    assert f'<iframe src="{url}?embed=trace"' in notebook.display.display.call_args[0][0]["text/html"]
    assert "iframe" not in notebook.display.display().update.call_args[0][0]["text/html"]
