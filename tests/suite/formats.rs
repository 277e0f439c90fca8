//! LoLA and Tina files, and telling formats apart.
