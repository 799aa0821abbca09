"""LexML documents of our own."""

OPENING = (
    '<LexML xmlns="http://www.lexml.gov.br/oai_lexml" '
    'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation='
    '"http://www.lexml.gov.br/oai_lexml http://projeto.lexml.gov.br/esquemas/oai_lexml.xsd">'
)
URN = "urn:lex:br;bahia;feira.santana:municipal:lei:2020-03-04;1"
ITEM = '<Item idPublicador="7">https://camara.example.org/1</Item>'
NAME = f"<DocumentoIndividual>{URN}</DocumentoIndividual>"


def document(*children):
    return f"{OPENING}{''.join(children)}</LexML>"


WHOLE = document(
    '<Item idPublicador="7" tipo="conteudo.anotado" formato="application/pdf" qtdPaginas="3" '
    'nota="Com &quot;notas&quot;&#10;à margem">https://camara.example.org/1.pdf?a=1&amp;b=2</Item>',
    '<Item idPublicador="7" tipo="objeto.fisico"></Item>',
    f"<DocumentoIndividual>{URN}@2020-03-05;publicacao;2020-03-05~texto;pt-BR</DocumentoIndividual>",
    '<Epigrafe xml:lang="pt-BR">Lei nº 1,\n  de 2020</Epigrafe>',
    '<Epigrafe xml:lang="es">Ley 1</Epigrafe>',
    "<Apelido>Lei da Feira</Apelido><Apelido>Lei | das Barracas</Apelido>",
    "<Ementa> <p>Limita a 4 m<sup>2</sup> a <b>barraca <i>livre</i></b>"
    " &amp; &lt;afins&gt;.</p></Ementa>",
    '<Ementa xml:lang="en">Limits stalls.</Ementa>',
    "<Indexacao>feira, barraca</Indexacao><Catalogo>Posturas</Catalogo>",
    "<DoutrinaAutor>Comissão de Feiras</DoutrinaAutor><DoutrinaOculto>sinônimo</DoutrinaOculto>",
    f'<Relacionamento tipo="revoga" idPublicador="7">{URN}0!Art2</Relacionamento>',
    f"<Relacionamento>{URN}1</Relacionamento>",
)

PROFILE = """<?xml version="1.0" encoding="UTF-8"?>
<ConfiguracaoProvedor xmlns="http://www.lexml.gov.br/profile_lexml"
    dataGeracao="2020-01-01T00:00:00">
  <Provedor idProvedor="3" nome="Informática" baseURL="http://">
    <Administrador idResponsavel="30" email="ti@example.org" senha="abc123"/>
    <Publicador idPublicador="7" nome="Câmara de Feira" sigla="CMF">
      <Responsavel idResponsavel="70" email="arquivo@example.org" senha="def456"/>
      <Perfil localidade="br;bahia;feira.santana" autoridade="municipal" tipoDocumento="lei"/>
      <Perfil localidade="br" autoridade="federal" tipoDocumento="lei" tipoPerfil="R"/>
    </Publicador>
  </Provedor>
</ConfiguracaoProvedor>
"""
