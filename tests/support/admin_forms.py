"""Reads an admin form as a browser would send it."""

from lxml import html


def form_values(response):
    [form] = [f for f in html.fromstring(response.text).forms if f.get("id", "").endswith("_form")]
    values = {name: value for name, value in form.form_values() if "__prefix__" not in name}
    # A browser drops a textarea's first line break, and sends the others as CR LF.
    for area in form.iter("textarea"):
        if area.name in values:
            values[area.name] = area.value.removeprefix("\n").replace("\n", "\r\n")
    return values


def save(client, url, changes=None, opened=None):
    return client.post(url, form_values(opened or client.get(url)) | (changes or {}))


def form_errors(response):
    """Field name, with its inline's prefix → messages."""
    forms = [response.context["adminform"].form]
    forms += [
        form for inline in response.context["inline_admin_formsets"] for form in inline.formset
    ]
    return {
        form.add_prefix(name): list(texts) for form in forms for name, texts in form.errors.items()
    }
