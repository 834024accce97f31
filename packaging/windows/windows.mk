# Building for Windows, with mingw-w64.
