import typer

from screens.launch import launch
from workstation.commands.console import options
from workstation.language import _
from workstation.store.catalogue import Catalogue, default_path

app = typer.Typer()


@app.command(help=_("Open a separate sample catalogue."))
def demo(
    context: typer.Context,
    reset: bool = typer.Option(False, "--reset", help=_("Start again from the original sample.")),
) -> None:
    def opening() -> Catalogue:
        path = default_path().with_name("sample.asiento")
        if reset or not path.exists():
            from workstation.commands.sample import make_sample

            make_sample(path)
        catalogue = Catalogue.open(path, operator=options(context).operator)
        context.call_on_close(catalogue.close)
        return catalogue

    launch(opening)
