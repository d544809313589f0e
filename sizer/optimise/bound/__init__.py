"""Stages that prove. Each says which facts it needs."""
