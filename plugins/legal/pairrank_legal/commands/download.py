"""``pairrank legal download``."""

from __future__ import annotations

import shlex
from pathlib import Path

import click

CAP_URL = "https://static.case.law"
IDB_URL = "https://www.fjc.gov/sites/default/files/idb/textfiles/cv88on.zip"


@click.command()
@click.argument("reporters", nargs=-1)
@click.option("--state", metavar="NAME", help="List the reporters that print a state's cases.")
@click.option("--volumes", metavar="LIST", help="Such as 1-10,15. Default: all of them.")
@click.option("--idb", is_flag=True, help="Get the FJC's civil file, of recorded outcomes.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="court-records",
    show_default=True,
    help="The folder to fill.",
)
@click.option("--cap-url", default=CAP_URL, show_default=True, metavar="URL", help="CAP's site.")
@click.option("--idb-url", default=IDB_URL, metavar="URL", help="Another address for the IDB.")
def download(
    reporters: tuple[str, ...],
    state: str | None,
    volumes: str | None,
    idb: bool,
    out: Path,
    cap_url: str,
    idb_url: str,
) -> None:
    """Download opinions from the Caselaw Access Project, and the IDB.

    District court opinions are in the REPORTERS f-supp, f-supp-2d, f-supp-3d and frd, and the
    circuits' in f, f2d, f3d and f-appx. Run it again after an interruption: whole files are kept,
    and a partial one is continued.

    \b
    Examples:
      pairrank legal download f-supp-3d --volumes 1-20 --idb
      pairrank legal download f-supp-2d f-supp-3d --out records
      pairrank legal download --state Arkansas
    """
    from pairrank.cli.kit import echo, progress_bars, say
    from pairrank_legal.downloads.datasets import (
        choose_volumes,
        fetch_idb,
        fetch_zip,
        list_volumes,
        state_reporters,
    )
    from pairrank_legal.downloads.transfer import DownloadError

    if state is not None:
        if reporters or volumes or idb:
            raise click.UsageError(
                "--state lists reporters. Give it alone, then name those you want."
            )
        found = state_reporters(cap_url, state)
        for name, title in found.items():
            echo(f"{name:<24} {title}")
        say(f"To download one: pairrank legal download {next(iter(found))}")
        return
    if not reporters and (volumes or not idb):
        raise click.UsageError("Name a reporter, such as f-supp-3d, or ask for --idb alone.")
    wanted = [
        (f"{cap_url.rstrip('/')}/{reporter}/{volume}.zip", out / "cap" / reporter / f"{volume}.zip")
        for reporter in reporters
        for volume in choose_volumes(list_volumes(cap_url, reporter), volumes)
    ]
    fetched, absent = 0, []
    with progress_bars() as progress:
        for url, target in progress.track(wanted, "Files", len(wanted)):
            try:
                fetched += fetch_zip(url, target, progress)
            except DownloadError as error:
                if not error.absent:
                    raise DownloadError(f"{error} Run the command again to go on.") from None
                absent.append(url)
        source = fetch_idb(idb_url, out / "cv88on.zip", progress) if idb else None
    if source:
        say(f"The IDB came from {source}.")
    fetched += bool(source)
    kept = len(wanted) + idb - fetched - len(absent)
    say(f"{fetched:,} downloaded and {kept:,} already in {out}.")
    if absent:
        raise DownloadError("The server does not have:\n  " + "\n  ".join(absent))
    if reporters:
        say("To rank the firms in them:")
        link = ["--idb", str(out / "cv88on.zip")] if idb else []
        echo(shlex.join(["pairrank", "fit", "--plugin", "legal", str(out / "cap"), *link]))
