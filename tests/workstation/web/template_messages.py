"""The messages that the pages' templates ask to have translated."""

from jinja2 import nodes

from workstation.web.pages.rendering import templates


def parsed_templates():
    environment = templates()
    for name in environment.list_templates():
        yield name, environment.parse(environment.loader.get_source(environment, name)[0])


def template_messages():
    for _name, tree in parsed_templates():
        for call in tree.find_all(nodes.Call):
            if isinstance(call.node, nodes.Name) and call.node.name in ("_", "ngettext"):
                for argument in call.args[:2]:
                    if isinstance(argument, nodes.Const):
                        yield argument.value
