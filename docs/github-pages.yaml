# Publishes gradlab's site on GitHub Pages. Copy it to .github/workflows/site.yaml, in your own copy of gradlab.
name: Publish the site

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency: site # one at a time

jobs:
  write:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-go@v7
        with:
          go-version-file: go.mod
      - name: Write the site, with your own lessons if there is a folder named lessons
        run: |
          if [ -d lessons ]; then
            go run ./cmd/site --out _site --lessons lessons
          else
            go run ./cmd/site --out _site
          fi
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _site

  publish:
    needs: write
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.published.outputs.page_url }}
    steps:
      - id: published
        uses: actions/deploy-pages@v5
