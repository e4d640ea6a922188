"""How results are shown. A topic builds sections once; pages, the PDF and the workbook all draw them."""
