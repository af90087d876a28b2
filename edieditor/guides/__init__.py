"""The guide model, the folder of imported documents, and placing segments in a guide's tree."""
