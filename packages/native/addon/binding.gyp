{
  "variables": {
    # --strict=1 makes warnings errors. It is off for users, whose compiler may have new ones.
    "strict%": 0,
    # --flavour=plain builds Linux's addon from the POSIX calls and the reactor that macOS uses.
    "flavour%": "<(OS)"
  },
  "targets": [
    {
      "target_name": "sockstate",
      "sources": ["<!@(node sources.mjs filesOf <(flavour))"],
      "include_dirs": ["<!@(node sources.mjs foldersOf <(flavour))", "<!(node sources.mjs napiFolder)", "<(INTERMEDIATE_DIR)"],
      "defines": ["<!@(node sources.mjs macros)"],
      "cflags_cc": ["-std=c++17", "-Wall", "-Wextra", "-fvisibility=hidden"],
      "xcode_settings": {
        "CLANG_CXX_LANGUAGE_STANDARD": "c++17",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "MACOSX_DEPLOYMENT_TARGET": "11.0"
      },
      "conditions": [
        ["strict==1", {"cflags_cc": ["-Werror"]}],
        [
          "OS=='win'",
          {"libraries": ["ws2_32.lib", "iphlpapi.lib"]},
          {
            "actions": [
              {
                "action_name": "list_constants",
                "inputs": ["list-constants.mjs", "src/linux/headers.h", "src/darwin/headers.h"],
                "outputs": ["<(INTERMEDIATE_DIR)/constants.inc"],
                "action": ["node", "list-constants.mjs", "<(OS)", "<(INTERMEDIATE_DIR)/constants.inc"]
              }
            ]
          }
        ]
      ]
    }
  ]
}
