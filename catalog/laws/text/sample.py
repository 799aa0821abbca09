"""A text for the demo, which explains itself."""

import io

from catalog.files.storage import store
from catalog.formats.attachments import Attachment

_TEXT = """\
AMOSTRA: ESTE NÃO É O TEXTO DA LEI
Este arquivo ocupa o lugar do texto no catálogo de demonstração. Não tem valor legal.
CAPÍTULO I
DA LEITURA
Art. 1º O texto anexado a uma norma é dividido em dispositivos, e cada um tem endereço próprio.
Parágrafo único. O rótulo de um dispositivo é o seu link permanente.
Art. 2º São reconhecidos:
I - os artigos e os seus parágrafos;
II - os incisos, que podem conter:
a) alíneas;
b) itens.
§ 1º Uma citação vira link, como o art. 1º desta Lei ou o art. 5º da Lei nº 12.527, de 2011.
§ 2º O link do parágrafo anterior leva à norma citada, se ela estiver no catálogo.
CAPÍTULO II
DAS ALTERAÇÕES
Art. 3º As notas do editor ficam recolhidas sob o dispositivo. (Vide Lei nº 8.159, de 1991)
Art. 4º A redação que uma norma dá a outra aparece recuada:
“Art. 10. Assim se lê um artigo citado.” (NR)
Art. 5º As tabelas são mantidas:
| Procure por | E o resultado abre |
| pitangueira | neste artigo |
"""


def sample_text(name: str) -> Attachment:
    return store(io.BytesIO(_TEXT.encode()), name, [])
