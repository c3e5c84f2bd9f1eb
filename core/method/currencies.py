"""Currencies as people write them. Nothing is ever converted."""

from __future__ import annotations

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
_SEVERAL = frozenset({"$", "¥", "KR", "DOLLARS", "CURRENCY"})  # each stands for more than one


def currency_code(text: str) -> str | None:
    """Empty for a sign such as $, which several currencies share. None if the text is no currency."""
    word = text.strip(" .").upper()
    return word if word in CODES else _WORDS.get(word, "" if word in _SEVERAL else None)
