"""Each type of relationship as it reads from either end."""

from django.utils.translation import gettext_lazy as _

# Type: (from the document that states it, from its target).
LABELS = {
    "altera": (_("amends"), _("amended by")),
    "correlato.a": (_("related to"), _("related to")),
    "declara.inconstitucional": (_("declares unconstitutional"), _("declared unconstitutional by")),
    "declara.inconstitucional.dispositivo": (
        _("declares unconstitutional a provision of"),
        _("has a provision declared unconstitutional by"),
    ),
    "emenda.de": (_("is an amendment to"), _("has the amendment")),
    "equivalente.a": (_("is the same as"), _("is the same as")),
    "membro.de": (_("is a member of"), _("has the member")),
    "parecer.de": (_("is an opinion on"), _("has the opinion")),
    "parte.de": (_("is part of"), _("has the part")),
    "peticao.inicial.de": (_("is the initial petition of"), _("has the initial petition")),
    "publicacao.oficial": (_("officially published in"), _("officially publishes")),
    "referencia": (_("refers to"), _("referred to by")),
    "regulamenta": (_("regulates"), _("regulated by")),
    "revoga": (_("repeals"), _("repealed by")),
    "revoga.dispositivo": (_("repeals a provision of"), _("has a provision repealed by")),
    "sucessivo.ou.precedente.de": (_("follows or precedes"), _("follows or precedes")),
    "sucessor.logico.de": (_("succeeds"), _("succeeded by")),
}
# How those that change an act read when a bill states them.
PROPOSALS = {
    "proposed.altera": (_("proposes to amend"), _("amendment proposed by")),
    "proposed.regulamenta": (_("proposes to regulate"), _("regulation proposed by")),
    "proposed.revoga": (_("proposes to repeal"), _("repeal proposed by")),
    "proposed.revoga.dispositivo": (
        _("proposes to repeal a provision of"),
        _("repeal of a provision proposed by"),
    ),
}
UNTYPED = (_("linked to"), _("linked from"))
