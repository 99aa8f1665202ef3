# Run the validation models that lack a current result, and print the tables (--help lists options)
validate *options: build python
    python validation/validate.py "$@"
