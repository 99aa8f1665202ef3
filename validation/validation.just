# Run or resume the validation models, and compare them with the paper (hours; --help lists options)
validate *options: build python
    python validation/validate.py "$@"
