"""Signs a PDF with the lab's certificate, as PAdES."""

import os
from datetime import UTC, datetime
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path

from acceptance import BadInput
from acceptance.wording import _
from bench.files.text import read_bytes
from bench.lab.letterhead import Letterhead

_PASSWORD = "QCBENCH_KEY_PASSWORD"
_LARGEST_MB = 1


def signed(content: bytes, lab: Letterhead, by: str) -> bytes:
    if not find_spec("pyhanko"):
        raise BadInput(_("Signing is not installed. Run: pip install 'qcbench[signing]'"))
    from cryptography.hazmat.primitives.serialization import (
        load_der_private_key,
        load_der_public_key,
    )
    from pyhanko.keys import load_certs_from_pemder_data, load_private_key_from_pemder_data
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import PdfSignatureMetadata, SimpleSigner, sign_pdf
    from pyhanko.sign.fields import SigSeedSubFilter
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    certificates, secret = (
        read_bytes(Path(n or ""), _LARGEST_MB) for n in (lab.certificate, lab.key)
    )
    try:
        own, *issuers = load_certs_from_pemder_data(certificates)
        key = load_private_key_from_pemder_data(
            secret, os.environ.get(_PASSWORD, "").encode() or None
        )
        public = load_der_private_key(key.dump(), None).public_key()
        is_pair = public == load_der_public_key(own.public_key.dump())
    except (ValueError, TypeError):
        is_pair = False
    if not is_pair:
        raise BadInput(
            _(
                "{key} cannot be read as the key of {file}. If it has a password, set {name}.",
                key=lab.key,
                file=lab.certificate,
                name=_PASSWORD,
            )
        )
    if not own.not_valid_before <= datetime.now(UTC) <= own.not_valid_after:
        raise BadInput(_("The certificate {file} is not valid today.", file=lab.certificate))
    chain = SimpleCertificateStore()  # type: ignore[no-untyped-call]
    chain.register_multiple(issuers)
    signer = SimpleSigner(own, key, chain)
    about = PdfSignatureMetadata("Authorisation", name=by, subfilter=SigSeedSubFilter.PADES)
    sign_pdf(IncrementalPdfFileWriter(BytesIO(content)), about, signer, output=(out := BytesIO()))
    return out.getvalue()
