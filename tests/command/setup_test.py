"""The installing of packages, against a stand-in for apt-get."""
import os
import subprocess
import unittest

from support import ROOT, Case

APT = """#!/bin/sh
echo "$1" >> calls
[ -e "tried-$1" ] && exit 0
touch "tried-$1"
echo "E: $FAULT" >&2
exit 100
"""


class Setup(Case):
    def install(self, fault):
        for name, text in [("apt-get", APT), ("dpkg-query", "#!/bin/sh\nexit 1\n"), ("id", "#!/bin/sh\necho 0\n")]:
            (self.folder / self.write(name, text)).chmod(0o755)
        script = 'set -eu; . "$0"; need_packages some-package'
        environment = {**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}", "FAULT": fault}
        return subprocess.run(["sh", "-c", script, ROOT / "cmake" / "packages.sh"], cwd=self.folder, env=environment,
                              capture_output=True, text=True, timeout=60)

    def test_a_held_lock_is_waited_for(self):
        done = self.install("Could not get lock /var/lib/apt/lists/lock. It is held by process 7 (apt-get)")
        self.assertEqual((done.returncode, self.read("calls").split()), (0, ["update", "update", "install", "install"]))
        self.assertIn("Waiting", done.stdout)

    def test_any_other_fault_ends_it_at_once(self):
        done = self.install("Unable to locate package")
        self.assertEqual((done.returncode, self.read("calls").split()), (1, ["update"]))
        self.assertIn("Unable to locate package", done.stderr)


unittest.main()
