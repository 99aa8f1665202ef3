# Run the validation models that lack a current result, and print the tables (--help lists options)
validate *options: build python
    python validation/validate.py "$@"

# Run the stars of docs/stars.md that lack a result, or those named, and write its tables and figure
validate-stars *names: build python
    cd validation && python -m stars.run_stars "$@" && python validate.py --no-run --update-docs
