"""An invented act, and ways to look at a split one."""

FULL_ACT = """CÂMARA MUNICIPAL DE VILA NOVA
LEI Nº 12, DE 5 DE MARÇO DE 2020
Dispõe sobre as feiras livres.
O PREFEITO faz saber que a Câmara aprovou a seguinte Lei:
TÍTULO I - DAS FEIRAS
CAPÍTULO I
DAS BANCAS
Art. 1º As bancas vendem:
I - alimentos:
a) frescos:
1. frutas;
b) secos;
II - flores.
Parágrafo único. A lista é aberta. (Incluído pela Lei nº 20, de 2021)
Seção Única
DAS INFRAÇÕES
Venda sem licença
Art. 1º-A. Vender sem licença:
Pena - multa.
§ 1º (VETADO).
§ 2º (Revogado).
TÍTULO II
DISPOSIÇÕES FINAIS
Art. 2º O art. 8º da Lei nº 5 passa a vigorar com a seguinte redação:
“Art. 8º ..........
..........
§ 2º A taxa é anual.” (NR)
Art. 3º Esta Lei entra em vigor na data de sua publicação.
Vila Nova, 5 de março de 2020.
FULANA DE TAL
Prefeita
ANEXO I
| Banca | Taxa |
| Frutas | 10 |
ANEXO II
REGULAMENTO DAS FEIRAS
Art. 1º A feira abre às seis.
Art. 2º A feira fecha ao meio-dia.
"""


def ids(part):
    return " ".join(each.id for each in part.provisions)


def texts(part):
    return {each.id: each.text for each in part.provisions if each.text}
