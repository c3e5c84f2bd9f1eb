"""Currencies as people write them. Nothing is ever converted."""

import re
from collections.abc import Set

# ISO 4217, without the codes that a table is likelier to use as a word, such as ALL and TOP.
CODES = frozenset(
    """AED AFN AMD AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CLP CNY
    COP CRC CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS INR
    IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU
    MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG
    SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND VUV WST XAF XCD
    XOF XPF YER ZAR ZMW""".split()  # noqa: SIM905
)
_WORDS = {
    "€": "EUR",
    "EURO": "EUR",
    "EUROS": "EUR",
    "£": "GBP",
    "POUNDS": "GBP",
    "US$": "USD",
    "ZŁ": "PLN",
    "KČ": "CZK",
}
# Signs that several currencies share.
_DOLLARS = frozenset({*(code for code in CODES if code.endswith("D")), "ARS", "BRL", "CLP", "COP", "DOP", "MXN", "UYU"})
_SHARED = {
    "$": _DOLLARS,
    "DOLLARS": _DOLLARS,
    "¥": {"CNY", "JPY"},
    "KR": {"DKK", "ISK", "NOK", "SEK"},
    "CURRENCY": CODES,
}


def currency_code(text: str) -> str | None:
    """Return a currency's code, "" for a sign such as $ that several share, or None if the text is no currency."""
    word = text.strip(" .").upper()
    return word if word in CODES else _WORDS.get(word, "" if word in _SHARED else None)


def currency_in(*texts: str) -> str:
    """Return the code of the first currency that these texts name, or failing that the first shared sign."""
    words = [word for text in texts for word in re.findall(r"[€£$¥]|[^\W\d]+", text) if word.upper() != "CURRENCY"]
    signs = (word for word in words if word.upper() in _SHARED)
    return next(filter(None, map(currency_code, words)), "") or next(signs, "")


def are_different(first: str, second: str) -> bool:
    """Tell whether they are surely two currencies. $ may be USD, but is not EUR."""

    def possible(text: str) -> Set[str]:
        return {code} if (code := currency_code(text)) else _SHARED.get(text.strip(" .").upper(), CODES)

    return possible(first).isdisjoint(possible(second))
