from edieditor.ui.app import main

raise SystemExit(main())
