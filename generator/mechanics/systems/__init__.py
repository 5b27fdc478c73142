"""Systems in generalised coordinates, by virtual work and the total potential."""
