from edieditor.cli.main import main

raise SystemExit(main())
