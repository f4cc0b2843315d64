{
  # --strict=1 makes warnings errors. It is off for users, whose compiler may have new ones.
  "variables": {"strict%": 0},
  "targets": [
    {
      "target_name": "sockstate",
      "sources": ["<!@(ls src/*.cc)"],
      "include_dirs": ["<!(node -p \"path.dirname(require.resolve('node-addon-api'))\")", "<(INTERMEDIATE_DIR)"],
      "defines": ["NAPI_VERSION=8", "NAPI_DISABLE_CPP_EXCEPTIONS", "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"],
      "cflags_cc": ["-std=c++17", "-Wall", "-Wextra", "-fvisibility=hidden"],
      "conditions": [["strict==1", {"cflags_cc": ["-Werror"]}]],
      # A lingering close may outlive the worker that loaded the addon, so its code must stay mapped.
      "ldflags": ["-Wl,-z,nodelete"],
      "actions": [
        {
          "action_name": "list_constants",
          "inputs": ["list-constants.mjs", "src/headers.h"],
          "outputs": ["<(INTERMEDIATE_DIR)/constants.inc"],
          "action": ["node", "list-constants.mjs", "<(INTERMEDIATE_DIR)/constants.inc"]
        }
      ]
    }
  ]
}
